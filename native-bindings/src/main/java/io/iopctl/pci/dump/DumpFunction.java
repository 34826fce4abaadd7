package io.iopctl.pci.dump;

import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.linux.FileRegion;
import io.iopctl.internal.os.Struct;
import io.iopctl.pci.Bar;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A function of which only a copy of configuration space is left. */
final class DumpFunction implements PciFunction {
    private static final String ONLY_CONFIG =
            "a dump holds only configuration space; use the board itself, or `-d emu`";

    private final String name;
    private final PciAddress address;
    private final Region config;
    private volatile boolean closed;

    DumpFunction(Path file, PciAddress address, byte[] space) {
        this.name = "dump:" + file + "@" + address;
        this.address = address;
        this.config = new SavedConfig(space);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public PciAddress address() {
        return address;
    }

    @Override
    public Region config() {
        return config;
    }

    @Override
    public List<Bar> bars() {
        return List.of();
    }

    @Override
    public Region bar(int index) {
        throw lacking("BAR " + index);
    }

    @Override
    public byte[] readRom() {
        throw lacking("expansion ROM");
    }

    @Override
    public Optional<String> kernelDriver() {
        return Optional.empty();
    }

    @Override
    public Optional<Path> runDirectory() {
        return Optional.empty();
    }

    @Override
    public Optional<String> whyNoDma() {
        return Optional.of(ONLY_CONFIG);
    }

    @Override
    public DmaBuffer allocateDma(int size, int addressBits) {
        throw lacking("DMA");
    }

    @Override
    public int interruptCount(InterruptMode mode) {
        return 0;
    }

    @Override
    public InterruptVectors enableInterrupts(InterruptMode mode, int count) {
        throw lacking("interrupts");
    }

    @Override
    public boolean kernelOwnsMsixTable() {
        return false;
    }

    @Override
    public void reset() {
        throw lacking("reset");
    }

    @Override
    public void close() {
        closed = true;
    }

    private UnavailableException lacking(String what) {
        return new UnavailableException(name + " has no " + what + ": " + ONLY_CONFIG);
    }

    private final class SavedConfig implements Region {
        private final byte[] space;

        SavedConfig(byte[] space) {
            this.space = space;
        }

        @Override
        public String name() {
            return "cfg";
        }

        @Override
        public long size() {
            return space.length;
        }

        @Override
        public long read(long offset, Width width) {
            if (closed) {
                throw new IllegalStateException(name + " is closed");
            }
            FileRegion.refuse64Bits(name(), width);
            checkAccess(offset, width);
            return Struct.get(space, (int) offset, width.bytes());
        }

        @Override
        public void write(long offset, Width width, long value) {
            throw new RefusedException(name + " is a saved copy and cannot be written");
        }
    }
}
