package io.iopctl.internal.linux;

import io.iopctl.internal.Cleanup;
import io.iopctl.pci.Bar;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The part of a function that comes from sysfs under either back end, and the life of its BARs. */
public abstract class LinuxFunction implements PciFunction {
    protected final DeviceFolder folder;
    protected final Cleanup cleanup;

    private final String name;
    private final Map<Integer, Region> openBars = new HashMap<>();
    private boolean closed;

    protected LinuxFunction(String name, DeviceFolder folder, Cleanup cleanup) {
        this.name = name;
        this.folder = folder;
        this.cleanup = cleanup;
    }

    /** Opens a BAR, and leaves its release with {@link #cleanup}. */
    protected abstract Region openBar(Bar bar);

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final PciAddress address() {
        return folder.address();
    }

    @Override
    public final List<Bar> bars() {
        return folder.bars();
    }

    @Override
    public final synchronized Region bar(int index) {
        checkOpen();
        return openBars.computeIfAbsent(index, unused -> openBar(folder.usableBar(name, index)));
    }

    @Override
    public final Optional<String> kernelDriver() {
        return folder.driver();
    }

    @Override
    public final Optional<Path> runDirectory() {
        return Optional.of(folder.runDirectory());
    }

    @Override
    public synchronized void close() {
        closed = true;
        cleanup.close();
    }

    protected final synchronized void checkOpen() {
        if (closed) {
            throw new IllegalStateException(name + " is closed");
        }
    }
}
