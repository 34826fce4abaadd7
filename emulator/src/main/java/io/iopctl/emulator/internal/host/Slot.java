package io.iopctl.emulator.internal.host;

import io.iopctl.emulator.FlashCounts;
import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.HostMemory;
import io.iopctl.emulator.internal.core.InternalBus;
import io.iopctl.emulator.internal.core.InterruptSink;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.Fault;
import io.iopctl.emulator.internal.setup.FaultKind;
import io.iopctl.emulator.internal.setup.Layout;
import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.pci.Bar;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.Width;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A board in a host's slot, with its BARs assigned. A method takes the board's lock unless it says otherwise.
 * A driver's accesses are announced by {@link #countAccess}; the host's own are not.
 */
public final class Slot {
    private static final long FIRST_ADDRESS = 0x8000_0000L;
    private static final long FIRST_PREFETCHABLE_ADDRESS = 0x38_0000_0000L;
    private static final long ADDRESS_STEP = 0x0100_0000L;
    private static final long ROM_ADDRESS = 0x8F00_0000L;
    private static final int MOST_CAPABILITIES = 48;

    private final BoardState state;
    private final Board board;
    private final ViolationLog violations = new ViolationLog();
    private final List<Bar> bars;
    private final Cell enumerated;
    private final Map<Integer, Integer> capabilities = new HashMap<>();
    private long accessesLeft = Long.MAX_VALUE;

    public Slot(
            BoardState state, List<Fault> faults, RegisterMap map, Clock clock, HostMemory memory, InterruptSink host) {
        this.state = state;
        Wiring wiring = new Wiring(map, state, faults, new Timeline(state, clock), violations, new InternalBus());
        for (Fault fault : wiring.faults(FaultKind.REMOVE_AFTER)) {
            accessesLeft = Math.min(accessesLeft, fault.number(0));
        }
        bars = assignAddresses(state.keys().layout());
        enumerated = state.cell("host.enumerated", 0);
        board = state.locked(() -> new Board(wiring, memory, host));
        state.whileLocked(() -> {
            if (!enumerated.isSet() || board.foundUnpowered()) {
                enumerate();
            }
            findCapabilities();
        });
    }

    public List<Bar> bars() {
        return bars;
    }

    public int configSize() {
        return board.configSize();
    }

    public int romSize() {
        return state.keys().layout().romSize();
    }

    public List<Violation> violations() {
        return violations.list();
    }

    public FlashCounts flashCounts() {
        return state.locked(board::flashCounts);
    }

    /** The vectors that the capabilities offered at enumeration. */
    public int interruptCount(InterruptMode mode) {
        return switch (mode) {
            case INTX -> 1;
            case MSI -> capability(Pci.MSI) == 0 ? 0 : 2;
            case MSIX -> capability(Pci.MSIX) == 0 ? 0 : 8;
        };
    }

    /** Brings the {@code remove-after} fault one access nearer. The caller holds the lock. */
    public void countAccess() {
        if (accessesLeft-- <= 0) {
            board.remove();
        }
    }

    public long readConfig(int offset, Width width) {
        state.lock();
        try {
            return board.readConfig(offset, width);
        } finally {
            state.unlock();
        }
    }

    public void writeConfig(int offset, Width width, long value) {
        state.lock();
        try {
            board.writeConfig(offset, width, value);
        } finally {
            state.unlock();
        }
    }

    /** The caller holds the lock. */
    public long readMemory(long address, Width width) {
        return board.readMemory(address, width);
    }

    /** The caller holds the lock. */
    public void writeMemory(long address, Width width, long value) {
        board.writeMemory(address, width, value);
    }

    /** Reads the ROM as a kernel does: with its BAR and memory decode on for just that long. */
    public byte[] readRom() {
        return state.locked(() -> {
            long command = board.readConfig(Pci.COMMAND, Width.WORD);
            long bar = board.readConfig(Pci.ROM_BAR, Width.DWORD);
            board.writeConfig(Pci.COMMAND, Width.WORD, command | Pci.MEMORY_ENABLE);
            board.writeConfig(Pci.ROM_BAR, Width.DWORD, ROM_ADDRESS | Pci.ROM_ENABLE);
            ByteBuffer rom = ByteBuffer.allocate(romSize()).order(ByteOrder.LITTLE_ENDIAN);
            while (rom.hasRemaining()) {
                rom.putInt((int) board.readMemory(ROM_ADDRESS + rom.position(), Width.DWORD));
            }
            board.writeConfig(Pci.ROM_BAR, Width.DWORD, bar);
            board.writeConfig(Pci.COMMAND, Width.WORD, command);
            return rom.array();
        });
    }

    /** A hot reset. The BARs stay unassigned until the host restores them, or the next run enumerates the board. */
    public void reset() {
        state.whileLocked(() -> {
            enumerated.set(false);
            board.reset(Reset.HOT);
        });
    }

    /** Lets time-driven work happen although nobody touches the board. */
    public void settle() {
        state.whileLocked(board::settle);
    }

    /** Ends this run's use of the board. */
    public void detach() {
        state.whileLocked(board::detach);
    }

    /** The offset of a capability, or 0. */
    int capability(int id) {
        return capabilities.getOrDefault(id, 0);
    }

    /** Sets or clears bits of a 16-bit configuration register. */
    void changeConfig(int offset, int bits, boolean on) {
        long value = readConfig(offset, Width.WORD);
        writeConfig(offset, Width.WORD, on ? value | bits : value & ~bits);
    }

    /** Assigns the BARs and turns memory decode on. The caller holds the lock. */
    public void enumerate() {
        for (Bar bar : bars) {
            board.writeConfig(Pci.barOffset(bar.index()), Width.DWORD, bar.address());
            board.writeConfig(Pci.barOffset(bar.index() + 1), Width.DWORD, bar.address() >>> Integer.SIZE);
        }
        board.writeConfig(Pci.ROM_BAR, Width.DWORD, ROM_ADDRESS);
        board.writeConfig(Pci.COMMAND, Width.WORD, Pci.MEMORY_ENABLE);
        enumerated.set(true);
    }

    private void findCapabilities() {
        int offset = (int) board.readConfig(Pci.CAPABILITY_POINTER, Width.BYTE);
        for (int seen = 0; offset != 0 && seen < MOST_CAPABILITIES; seen++) {
            int start = (int) Target.dwordOf(offset);
            capabilities.putIfAbsent((int) board.readConfig(start, Width.BYTE), start);
            offset = (int) board.readConfig(start + 1, Width.BYTE);
        }
    }

    private static List<Bar> assignAddresses(Layout layout) {
        List<Bar> bars = new ArrayList<>();
        for (Layout.Window window : layout.windows()) {
            long first = window.prefetchable() ? FIRST_PREFETCHABLE_ADDRESS : FIRST_ADDRESS;
            bars.add(new Bar(
                    2 * bars.size(),
                    window.wide() ? Bar.Kind.MEMORY64 : Bar.Kind.MEMORY32,
                    window.prefetchable(),
                    first + ADDRESS_STEP * bars.size(),
                    window.size()));
        }
        return List.copyOf(bars);
    }
}
