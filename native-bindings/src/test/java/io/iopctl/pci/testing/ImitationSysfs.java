package io.iopctl.pci.testing;

import io.iopctl.pci.PciAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** A folder laid out as sysfs is. */
public record ImitationSysfs(Path root) {
    public static final PciAddress BOARD = PciAddress.parse("03:00.0");

    /** 8 KiB of 64-bit prefetchable memory, I/O ports, and 256 bytes inside a page. */
    private static final String RESOURCES = """
            0x0000004000000000 0x0000004000001fff 0x000000000014220c
            0x0000000000000000 0x0000000000000000 0x0000000000000000
            0x000000000000c000 0x000000000000c01f 0x0000000000040101
            0x00000000fe000100 0x00000000fe0001ff 0x0000000000040200
            0x0000000000000000 0x0000000000000000 0x0000000000000000
            0x0000000000000000 0x0000000000000000 0x0000000000000000
            0x00000000fe100000 0x00000000fe1007ff 0x0000000000046200
            """;

    /** Memory decode on; power management at 0x50; MSI-X at 0x60, with 8 entries at 0x1000 in BAR 0. */
    public static byte[] config() {
        return ByteBuffer.allocate(256)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(0x00, 0x3380_8086)
                .putInt(0x04, 0x0010_0002)
                .putInt(0x08, 0x0104_0001)
                .putInt(0x34, 0x50)
                .putInt(0x50, 0x0003_6001)
                .putInt(0x60, 0x0007_0011)
                .putInt(0x64, 0x1000)
                .array();
    }

    public ImitationSysfs add(PciAddress address) {
        write(file(address, "config"), config());
        write(file(address, "resource"), RESOURCES);
        write(file(address, "resource0"), new byte[8192]);
        write(file(address, "resource2"), new byte[32]);
        write(file(address, "resource3"), new byte[4096]);
        write(file(address, "driver_override"), "(null)\n");
        return this;
    }

    public ImitationSysfs load(String driver) {
        write(driver(driver).resolve("bind"), "");
        write(driver(driver).resolve("unbind"), "");
        return this;
    }

    public ImitationSysfs bind(PciAddress address, String driver) {
        load(driver);
        link(file(address, "driver"), driver(driver));
        return this;
    }

    public ImitationSysfs group(PciAddress address, int number) {
        Path group = root.resolve("kernel/iommu_groups/" + number);
        link(group.resolve("devices/" + address), file(address, ""));
        link(file(address, "iommu_group"), group);
        write(root.resolve("dev/vfio/" + number), "");
        write(root.resolve("dev/vfio/vfio"), "");
        return this;
    }

    public Path file(PciAddress address, String name) {
        return root.resolve("bus/pci/devices/" + address).resolve(name);
    }

    public Path driver(String name) {
        return root.resolve("bus/pci/drivers/" + name);
    }

    public static void write(Path file, String text) {
        write(file, text.getBytes(StandardCharsets.UTF_8));
    }

    public static void write(Path file, byte[] bytes) {
        try {
            Files.createDirectories(file.getParent());
            Files.write(file, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void link(Path link, Path target) {
        try {
            Files.createDirectories(link.getParent());
            Files.deleteIfExists(link);
            Files.createSymbolicLink(link, target);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
