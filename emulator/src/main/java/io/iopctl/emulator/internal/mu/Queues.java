package io.iopctl.emulator.internal.mu;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.memory.Sram;
import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Unit;
import java.util.List;

/** The four circular queues of the 81341 and 81348, and the host's two ports to them. They live in SRAM. */
public final class Queues {
    private final Bits enable;
    private final Bits size;
    private final Bits base;
    private final int smallestBytes;
    private final int empty;
    private final Sram sram;
    private final ViolationLog violations;
    private final CircularQueue inboundFree;
    private final CircularQueue inboundPost;
    private final CircularQueue outboundPost;
    private final CircularQueue outboundFree;
    private final Port inbound;
    private final Port outbound;

    Queues(Wiring wiring, RegisterFile registers, Sram sram) {
        Unit unit = wiring.map().unit("mu");
        BoardState state = wiring.state();
        this.sram = sram;
        violations = wiring.violations();
        enable = registers.field("MUCR", "QUEUE_ENABLE");
        size = registers.field("MUCR", "QUEUE_SIZE");
        base = registers.field("QBAR", "BASE");
        smallestBytes = Integer.BYTES * (int) unit.constant("SMALLEST_QUEUE").value();
        empty = (int) unit.constant("EMPTY_QUEUE").value();
        inboundFree = new CircularQueue(this, state, registers, "IF");
        inboundPost = new CircularQueue(this, state, registers, "IP");
        outboundPost = new CircularQueue(this, state, registers, "OP");
        outboundFree = new CircularQueue(this, state, registers, "OF");
        Bits posted = registers.field("IISR", "INBOUND_POST");
        Bits filled = registers.field("IISR", "OUTBOUND_FREE_FULL");
        inbound = new Port(state, "IQP", inboundFree, inboundPost, posted::raise);
        outbound = new Port(state, "OQP", outboundPost, outboundFree, () -> {
            if (outboundFree.isFull()) {
                filled.raise();
            }
        });
        registers.field("OISR", "OUTBOUND_POST").follow(() -> enable.isSet() && !outboundPost.isEmpty());
    }

    /** What firmware does: the smallest queues, in the I2O order, at the start of SRAM (81341:p412, p462). */
    public void setUp() {
        base.register().set((int) sram.base());
        size.set(1);
        int offset = 0;
        for (CircularQueue queue : List.of(inboundFree, inboundPost, outboundPost, outboundFree)) {
            queue.place(offset);
            offset += bytesEach();
        }
        enable.raise();
    }

    public boolean isEnabled() {
        return enable.isSet();
    }

    public CircularQueue inboundFree() {
        return inboundFree;
    }

    public CircularQueue inboundPost() {
        return inboundPost;
    }

    public CircularQueue outboundPost() {
        return outboundPost;
    }

    public CircularQueue outboundFree() {
        return outboundFree;
    }

    Port inboundPort() {
        return inbound;
    }

    Port outboundPort() {
        return outbound;
    }

    void retryStalledWrites() {
        inbound.retry();
        outbound.retry();
    }

    void reset() {
        inbound.reset();
        outbound.reset();
    }

    int bytesEach() {
        return smallestBytes * Math.max(1, Integer.lowestOneBit(size.get()));
    }

    int load(int pointer) {
        return sram.read(sramOffset(pointer));
    }

    void store(int pointer, int entry) {
        sram.write(sramOffset(pointer), entry);
    }

    private int sramOffset(int pointer) {
        long address = base.address() | pointer;
        if (!sram.contains(address)) {
            throw BusAbort.mistake(
                    Violation.Kind.UNCLAIMED_ADDRESS,
                    "QBAR puts the queue entry at " + Hex.of(address, 8) + ", where there is no memory");
        }
        return (int) (address - sram.base());
    }

    /** A read takes from one queue and a write adds to another. */
    final class Port {
        private static final long STALLED = 1L << Integer.SIZE;

        private final String name;
        private final CircularQueue source;
        private final CircularQueue sink;
        private final Runnable afterWrite;

        /** The entry that the bus is retrying, with {@link #STALLED}. */
        private final Cell waiting;

        private Port(BoardState state, String name, CircularQueue source, CircularQueue sink, Runnable afterWrite) {
            this.name = name;
            this.source = source;
            this.sink = sink;
            this.afterWrite = afterWrite;
            this.waiting = state.cell("mu." + name + ".stalled", 0);
        }

        int read() {
            if (!enable.isSet() || source.isEmpty()) {
                return empty;
            }
            try {
                return source.peek();
            } finally {
                source.drop();
            }
        }

        void write(int entry) {
            if (!enable.isSet()) {
                return;
            }
            if (!sink.isFull()) {
                sink.add(entry);
                afterWrite.run();
                return;
            }
            violations.add(
                    Violation.Kind.QUEUE_FULL,
                    "write of " + Hex.word(entry) + " to " + name + ": the queue is full, which stalls the bus");
            if (!waiting.isSet()) {
                waiting.set(STALLED | Integer.toUnsignedLong(entry));
            }
        }

        private void retry() {
            if (waiting.isSet() && !sink.isFull()) {
                int entry = (int) waiting.get();
                waiting.set(0);
                try {
                    write(entry);
                } catch (BusAbort abort) {
                    violations.add("retried write to " + name, abort);
                }
            }
        }

        private void reset() {
            waiting.set(0);
            source.reset();
            sink.reset();
        }
    }
}
