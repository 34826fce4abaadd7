package io.iopctl.emulator.internal.host;

import io.iopctl.emulator.internal.setup.Fault;
import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.emulator.internal.state.Processes;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.Width;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a host's kernel does for a driver: DMA memory, interrupts and reset. Any thread may call it. */
public final class Kernel {
    private static final int POWER_CONTROL = 0x04;
    private static final int D3_HOT = 3;
    private static final int EXPRESS_DEVICE_CONTROL = 0x08;
    private static final int EXPRESS_LINK_CONTROL = 0x10;

    private final BoardState state;
    private final Clock clock;
    private final Iommu iommu = new Iommu();
    private final InterruptController controller;
    private final Slot slot;
    private final InterruptSetup setup;
    private @Nullable Vectors enabled;
    private volatile boolean closed;

    public Kernel(BoardState state, List<Fault> faults, RegisterMap map, Clock clock) {
        this.state = state;
        this.clock = clock;
        controller = new InterruptController(state);
        slot = new Slot(state, faults, map, clock, iommu, controller);
        setup = new InterruptSetup(slot);
        state.whileLocked(this::cleanUpAfterDeadOwner);
    }

    public Slot slot() {
        return slot;
    }

    public void checkOpen() {
        if (closed) {
            throw new IllegalStateException("emu is closed");
        }
    }

    public DmaBuffer allocateDma(int size, int addressBits) {
        if (size <= 0) {
            throw new BadInputException("a DMA buffer needs at least one byte, not " + size);
        }
        if (addressBits < 1 || addressBits > Long.SIZE) {
            throw new BadInputException("a device drives 1 to 64 address bits, not " + addressBits);
        }
        return state.locked(() -> {
            checkOpen();
            return new Buffer(iommu.map(size, addressBits), size);
        });
    }

    public InterruptVectors enableInterrupts(InterruptMode mode, int count) {
        int most = slot.interruptCount(mode);
        if (count < 1 || count > most) {
            throw new UnavailableException(
                    "emu has " + most + " " + mode.label() + " vectors, so it cannot enable " + count);
        }
        return state.locked(() -> {
            checkOpen();
            if (enabled != null) {
                throw new IllegalStateException(enabled.mode.label() + " is still enabled on emu");
            }
            cleanUpAfterDeadOwner();
            if (controller.owner() != 0) {
                throw new DeviceException(
                        "process " + controller.owner() + " has the interrupts of this board enabled");
            }
            Vectors vectors = new Vectors(mode, count);
            enabled = vectors;
            controller.listen(mode, count);
            setup.enable(mode, count);
            return vectors;
        });
    }

    public void reset() {
        state.whileLocked(() -> {
            checkOpen();
            restoringConfig(slot::reset);
        });
    }

    /** Waking from D3hot resets the board, so it gets the same care, as under vfio-pci. The caller holds the lock. */
    public void writeConfig(int offset, Width width, long value) {
        boolean wakes = offset == slot.capability(Pci.POWER) + POWER_CONTROL
                && (value & D3_HOT) == 0
                && (slot.readConfig(offset, Width.BYTE) & D3_HOT) == D3_HOT;
        if (wakes) {
            restoringConfig(() -> slot.writeConfig(offset, width, value));
        } else {
            slot.writeConfig(offset, width, value);
        }
    }

    public void close() {
        state.whileLocked(() -> {
            if (closed) {
                return;
            }
            if (enabled != null) {
                enabled.close();
            }
            slot.settle();
            slot.detach();
            iommu.unmapAll();
            closed = true;
        });
    }

    /** Saves what Linux saves, and restores it after the reset. */
    private void restoringConfig(Runnable reset) {
        Map<Integer, Long> saved = new LinkedHashMap<>();
        for (int offset : wordsToRestore()) {
            saved.put(offset, slot.readConfig(offset, Width.WORD));
        }
        reset.run();
        slot.enumerate();
        saved.forEach((offset, value) -> slot.writeConfig(offset, Width.WORD, value));
        if (enabled != null) {
            setup.enable(enabled.mode, enabled.count);
        }
    }

    private List<Integer> wordsToRestore() {
        List<Integer> offsets = new ArrayList<>(List.of(Pci.CACHE_LINE_AND_LATENCY, Pci.INTERRUPT_LINE));
        for (int offset = Pci.BAR0; offset < Pci.barOffset(Pci.BAR_COUNT); offset += Short.BYTES) {
            offsets.add(offset);
        }
        int express = slot.capability(Pci.EXPRESS);
        if (express != 0) {
            offsets.addAll(List.of(express + EXPRESS_DEVICE_CONTROL, express + EXPRESS_LINK_CONTROL));
        }
        if (slot.capability(Pci.PCIX) != 0) {
            offsets.add(slot.capability(Pci.PCIX) + Pci.CONTROL);
        }
        offsets.add(Pci.COMMAND);
        return offsets;
    }

    private void cleanUpAfterDeadOwner() {
        if (controller.owner() != 0 && !Processes.isAlive(controller.owner())) {
            disableInterrupts();
        }
    }

    private void disableInterrupts() {
        setup.disable();
        controller.stopListening();
        enabled = null;
    }

    private final class Buffer implements DmaBuffer {
        private final long address;
        private final int size;
        private boolean freed;

        Buffer(long address, int size) {
            this.address = address;
            this.size = size;
        }

        @Override
        public long deviceAddress() {
            return address;
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        public void get(int offset, byte[] target, int targetOffset, int length) {
            state.whileLocked(() -> System.arraycopy(pages(offset, length), offset, target, targetOffset, length));
        }

        @Override
        public void put(int offset, byte[] source, int sourceOffset, int length) {
            state.whileLocked(() -> System.arraycopy(source, sourceOffset, pages(offset, length), offset, length));
        }

        @Override
        public void close() {
            state.whileLocked(() -> {
                if (!freed && !closed) {
                    slot.settle();
                    iommu.unmap(address);
                }
                freed = true;
            });
        }

        private byte[] pages(int offset, int length) {
            checkOpen();
            if (freed) {
                throw new IllegalStateException("the DMA buffer is closed");
            }
            Objects.checkFromIndexSize(offset, length, size);
            slot.settle();
            return iommu.pages(address);
        }
    }

    private final class Vectors implements InterruptVectors {
        private final InterruptMode mode;
        private final int count;

        Vectors(InterruptMode mode, int count) {
            this.mode = mode;
            this.count = count;
        }

        @Override
        public long await(Duration timeout) {
            CancelledException.throwIfInterrupted();
            long[] arrived = new long[1];
            Deadline.after(timeout, clock).await(() -> {
                arrived[0] = state.locked(this::take);
                return arrived[0] != 0;
            });
            return arrived[0];
        }

        @Override
        public void unmask() {
            state.whileLocked(() -> {
                checkEnabled();
                if (mode == InterruptMode.INTX) {
                    controller.unmaskIntx();
                    slot.settle();
                }
            });
        }

        @Override
        public void close() {
            state.whileLocked(() -> {
                if (enabled == this) {
                    disableInterrupts();
                }
            });
        }

        private long take() {
            checkEnabled();
            slot.settle();
            return controller.takeArrived();
        }

        private void checkEnabled() {
            if (enabled != this) {
                throw new IllegalStateException(mode.label() + " is no longer enabled on emu");
            }
        }
    }
}
