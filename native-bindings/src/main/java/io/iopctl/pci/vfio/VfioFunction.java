package io.iopctl.pci.vfio;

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
import io.iopctl.internal.os.SystemCallException;
import io.iopctl.pci.Bar;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.Region;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A function through its VFIO device file. */
final class VfioFunction extends LinuxFunction {
    static final String LOCKED = "the kernel has the function locked; try again";

    private static final String NO_RESET = "the kernel knows no way to reset this function alone";
    private static final String DECODE_OFF = "decode is off or the function is asleep; set Memory Enable and D0";

    private final Descriptor device;
    private final VfioConfig config;
    private final MsixTable msixTable;
    private final VfioInterrupts interrupts;
    private final @Nullable VfioDma dma;

    VfioFunction(String name, DeviceFolder folder, Cleanup cleanup) {
        super(name, folder, cleanup);
        VfioHandles handles = VfioHandles.open(name, folder, cleanup);
        device = handles.device();
        config = new VfioConfig(name, device);
        msixTable = MsixTable.find(config);
        dma = handles.hasIommu() ? new VfioDma(name, folder.kernel(), handles.container()) : null;
        interrupts = new VfioInterrupts(name, folder.kernel(), device);
        // Undone last first: the function falls silent before its memory goes.
        if (dma != null) {
            cleanup.add(dma::close);
        }
        cleanup.add(config::stopBusMaster);
        cleanup.add(interrupts::close);
    }

    @Override
    public Region config() {
        return config;
    }

    @Override
    protected Region openBar(Bar bar) {
        Attempt attempt = new Attempt(name(), "use BAR " + bar.index())
                .on(Errno.EIO, DECODE_OFF)
                .on(Errno.EINVAL, "the offset is past the BAR as the kernel knows it; remove the function and rescan")
                .on(Errno.EBUSY, "something else has claimed it; /proc/iomem names the owner to release");
        RegionInfo info = attempt.get(() -> RegionInfo.of(device, bar.index()));
        String region = "bar" + bar.index();
        Region byCalls = new FileRegion(region, device, info.offset(), info.size(), attempt);
        if (bar.kind() == Bar.Kind.IO) {
            return byCalls;
        }
        Optional<Region> mapped =
                attempt.get(() -> map(info)).map(memory -> new MappedRegion(name(), region, memory, 0, info.size()));
        MsixTable table = msixTable.bar() == bar.index() ? msixTable : MsixTable.NONE;
        return new GuardedBar(name(), mapped.orElse(byCalls), mapped.isPresent(), table, config);
    }

    @Override
    public byte[] readRom() {
        Attempt attempt = new Attempt(name(), "read the expansion ROM").on(Errno.EIO, DECODE_OFF);
        RegionInfo rom = attempt.get(() -> RegionInfo.of(device, Uapi.PCI_ROM_REGION_INDEX));
        if (rom.size() == 0) {
            throw new UnavailableException(name() + " has no expansion ROM with a valid image");
        }
        return attempt.get(() -> device.readRange(rom.offset(), rom.size()));
    }

    @Override
    public Optional<String> whyNoDma() {
        return dma == null ? Optional.of(VfioDma.NO_IOMMU) : Optional.empty();
    }

    @Override
    public synchronized DmaBuffer allocateDma(int size, int addressBits) {
        checkOpen();
        if (dma == null) {
            throw new UnavailableException(name() + ": " + VfioDma.NO_IOMMU);
        }
        return dma.allocate(size, addressBits);
    }

    @Override
    public int interruptCount(InterruptMode mode) {
        return interrupts.count(mode);
    }

    @Override
    public synchronized InterruptVectors enableInterrupts(InterruptMode mode, int count) {
        return interrupts.enable(mode, count);
    }

    @Override
    public boolean kernelOwnsMsixTable() {
        return !msixTable.equals(MsixTable.NONE);
    }

    @Override
    public void reset() {
        Attempt attempt = new Attempt(name(), "reset the function")
                .on(Errno.EINVAL, NO_RESET + "; see its reset_method file")
                .on(Errno.EAGAIN, LOCKED);
        byte[] info = attempt.get(() -> Requests.query(device, Uapi.DEVICE_GET_INFO, Requests.of(Uapi.DEVICE_INFO)));
        if ((Uapi.DEVICE_FLAGS.get(info) & Uapi.DEVICE_FLAGS_RESET) == 0) {
            throw new UnavailableException(name() + ": " + NO_RESET);
        }
        attempt.run(() -> device.ioctl(Uapi.DEVICE_RESET, 0));
        config.refresh();
    }

    private Optional<Memory> map(RegionInfo info) {
        if (!info.mappable()) {
            return Optional.empty();
        }
        try {
            Memory memory = device.map(info.offset(), folder.kernel().roundUpToPages(info.size()));
            cleanup.add(memory::close);
            return Optional.of(memory);
        } catch (SystemCallException e) {
            if (e.is(Errno.EINVAL)) {
                return Optional.empty();
            }
            throw e;
        }
    }
}
