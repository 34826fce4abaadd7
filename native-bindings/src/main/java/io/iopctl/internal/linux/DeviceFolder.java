package io.iopctl.internal.linux;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.os.Kernel;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.pci.Bar;
import io.iopctl.pci.PciAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What sysfs says about one function. Nothing here makes a bus access. */
public record DeviceFolder(Host host, PciAddress address) {
    private static final int BAR_COUNT = 6;

    // The flags of the `resource` file, from the kernel's ioport.h.
    private static final long IORESOURCE_IO = 0x100;
    private static final long IORESOURCE_PREFETCH = 0x2000;
    private static final long IORESOURCE_MEM_64 = 0x10_0000;
    private static final long IORESOURCE_UNSET = 0x2000_0000;

    /** Refuses an address where there is no function. */
    public static DeviceFolder existing(Host host, PciAddress address) {
        DeviceFolder folder = new DeviceFolder(host, address);
        if (!Files.isDirectory(folder.file(""))) {
            throw new DeviceException("there is no PCI function " + address + " in " + host.devices()
                    + ": `iopctl list` shows those that exist");
        }
        return folder;
    }

    public Path file(String name) {
        return host.devices().resolve(address.toString()).resolve(name);
    }

    public Kernel kernel() {
        return host.kernel().get();
    }

    public Path runDirectory() {
        return host.run().resolve(address.toString());
    }

    public Optional<String> driver() {
        return linkName("driver");
    }

    /** The last part of where a link points. */
    public Optional<String> linkName(String link) {
        try {
            return Optional.of(String.valueOf(Files.readSymbolicLink(file(link)).getFileName()));
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        } catch (IOException e) {
            throw new DeviceException("cannot follow the link " + file(link) + ": " + UserFiles.reason(e), e);
        }
    }

    /** A text attribute without its newline; empty if there is no such file. */
    public Optional<String> attribute(String name) {
        try {
            return Optional.of(Files.readString(file(name)).strip());
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        } catch (IOException e) {
            throw new DeviceException("cannot read " + file(name) + ": " + UserFiles.reason(e), e);
        }
    }

    public List<Bar> bars() {
        List<String> lines = attribute("resource").orElse("").lines().toList();
        List<Bar> bars = new ArrayList<>();
        for (int index = 0; index < Math.min(BAR_COUNT, lines.size()); index++) {
            parseResource(index, lines.get(index)).ifPresent(bars::add);
        }
        return List.copyOf(bars);
    }

    /** A BAR that can be used, or else the reason. */
    public Bar usableBar(String device, int index) {
        if (index < 0 || index >= BAR_COUNT) {
            throw new BadInputException("there is no BAR " + index + ": they are numbered 0 to 5");
        }
        List<Bar> bars = bars();
        for (Bar bar : bars) {
            if (bar.index() == index && bar.address() == 0) {
                throw new UnavailableException(device + ": the host gave BAR " + index
                        + " no address: look for it in dmesg, and try the kernel option pci=realloc");
            }
            if (bar.index() == index) {
                return bar;
            }
            if (bar.index() == index - 1 && bar.kind() == Bar.Kind.MEMORY64) {
                throw new UnavailableException(
                        device + ": BAR " + index + " is the upper half of a 64-bit BAR: use bar" + bar.index());
            }
        }
        List<String> names = bars.stream().map(bar -> "bar" + bar.index()).toList();
        throw new UnavailableException(device + ": BAR " + index + " is empty; the function has "
                + (names.isEmpty() ? "no BARs" : String.join(", ", names)));
    }

    private Optional<Bar> parseResource(int index, String line) {
        String[] words = line.strip().replace("0x", "").split("\\s+", -1);
        try {
            if (words.length != 3) {
                throw new NumberFormatException();
            }
            long start = Long.parseUnsignedLong(words[0], 16);
            long end = Long.parseUnsignedLong(words[1], 16);
            long flags = Long.parseUnsignedLong(words[2], 16);
            if (end == 0) {
                return Optional.empty();
            }
            Bar.Kind memory = (flags & IORESOURCE_MEM_64) != 0 ? Bar.Kind.MEMORY64 : Bar.Kind.MEMORY32;
            return Optional.of(new Bar(
                    index,
                    (flags & IORESOURCE_IO) != 0 ? Bar.Kind.IO : memory,
                    (flags & IORESOURCE_PREFETCH) != 0,
                    (flags & IORESOURCE_UNSET) != 0 ? 0 : start,
                    end - start + 1));
        } catch (NumberFormatException e) {
            throw new DeviceException(
                    file("resource") + ":" + (index + 1) + ": expected start, end and flags in hexadecimal", e);
        }
    }
}
