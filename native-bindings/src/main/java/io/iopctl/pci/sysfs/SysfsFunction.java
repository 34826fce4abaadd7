package io.iopctl.pci.sysfs;

import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.linux.Attempt;
import io.iopctl.internal.linux.DeviceFolder;
import io.iopctl.internal.linux.FileRegion;
import io.iopctl.internal.linux.LinuxFunction;
import io.iopctl.internal.linux.MappedRegion;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.Memory;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Bar;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.Region;
import java.nio.file.Files;
import java.util.Optional;

/** A function through the files of its sysfs folder. */
final class SysfsFunction extends LinuxFunction {
    private static final String USE_VFIO = "use VFIO, after `iopctl bind vfio`";

    static final String LOCKDOWN = "kernel lockdown, which Secure Boot turns on, forbids it even for root; " + USE_VFIO;

    private final SysfsConfig config;

    SysfsFunction(DeviceFolder folder) {
        super("sysfs:" + folder.address(), folder, new Cleanup());
        config = new SysfsConfig(name(), folder);
        cleanup.add(config::close);
    }

    @Override
    public Region config() {
        return config;
    }

    @Override
    protected Region openBar(Bar bar) {
        Attempt attempt = new Attempt(name(), "use BAR " + bar.index())
                .needingRoot()
                .on(Errno.EPERM, LOCKDOWN)
                .on(Errno.ENOENT, "sysfs has no file for it, as for an empty BAR; " + USE_VFIO);
        Descriptor file = attempt.get(() -> folder.kernel().openReadWrite(folder.file("resource" + bar.index())));
        String region = "bar" + bar.index();
        if (bar.kind() == Bar.Kind.IO) {
            cleanup.add(file::close);
            attempt.on(
                    Errno.EIO, "the kernel takes it for a memory BAR, which must be mapped; open the function again");
            return new FileRegion(region, file, 0, bar.size(), attempt);
        }
        try (file) {
            // A BAR smaller than a page is mapped from the start of the page that holds it.
            long start = bar.address() & (folder.kernel().pageSize() - 1);
            if (folder.host().imitation() && file.attributes().size() < start + bar.size()) {
                throw attempt.failure("its resource file must hold " + Numbers.size(start + bar.size()));
            }
            attempt.on(Errno.EINVAL, this::whyClaimed);
            Memory memory = attempt.get(() -> file.map(0, folder.kernel().roundUpToPages(start + bar.size())));
            cleanup.add(memory::close);
            return new MappedRegion(name(), region, memory, start, bar.size());
        }
    }

    @Override
    public synchronized byte[] readRom() {
        checkOpen();
        return new SysfsRom(name(), folder, config).read();
    }

    @Override
    public Optional<String> whyNoDma() {
        return Optional.of("sysfs offers no DMA: " + USE_VFIO);
    }

    @Override
    public DmaBuffer allocateDma(int size, int addressBits) {
        throw new UnavailableException(name() + ": " + whyNoDma().orElseThrow());
    }

    @Override
    public int interruptCount(InterruptMode mode) {
        return 0;
    }

    @Override
    public InterruptVectors enableInterrupts(InterruptMode mode, int count) {
        throw new UnavailableException(name() + ": sysfs delivers no interrupts: " + USE_VFIO);
    }

    @Override
    public boolean kernelOwnsMsixTable() {
        return kernelDriver().isPresent();
    }

    @Override
    public void reset() {
        checkOpen();
        String noMethod = "the kernel knows no way to reset this function alone";
        if (!Files.exists(folder.file("reset"))) {
            throw new UnavailableException(name() + ": " + noMethod);
        }
        new Attempt(name(), "reset the function")
                .needingRoot()
                .on(Errno.ENOTTY, noMethod + ", or it did not come back; see its reset_method file and dmesg")
                .run(() -> new AttributeWrite(folder.file("reset"), "1").perform(folder.kernel()));
    }

    private String whyClaimed() {
        return kernelDriver()
                        .map(driver -> "the driver " + driver + " has claimed it; release it with `iopctl bind none`")
                        .orElse("it is claimed (see /proc/iomem), or smaller than sysfs says; free it")
                + ", or boot with iomem=relaxed";
    }
}
