package io.iopctl.cli.selftest;

import io.iopctl.driver.mu.Endpoint;
import io.iopctl.driver.mu.MessageQueues;
import io.iopctl.driver.mu.MessagingUnit;
import io.iopctl.driver.mu.SramRing;
import io.iopctl.error.CancelledException;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** Both kinds of queue, with the self-test at both ends. */
final class QueueChecks {
    private static final int RING_ENTRIES = 4;
    private static final int BATCHES = 3;
    private static final int MOST_STALE_ENTRIES = 1 << 16;

    private QueueChecks() {}

    static List<Check> all() {
        return List.of(Check.writing("mu.queues", QueueChecks::hardware), Check.writing("mu.ring", QueueChecks::ring));
    }

    /** Takes whatever an earlier user left for this end. */
    static void drain(MessageQueues end) {
        for (int taken = 0; end.receive().isPresent() || end.takeFree().isPresent(); taken++) {
            CancelledException.throwIfInterrupted();
            if (taken > 2 * MOST_STALE_ENTRIES) {
                throw new CheckFailure("a queue never runs empty");
            }
        }
    }

    static void expectRoom(boolean accepted) {
        if (!accepted) {
            throw new CheckFailure("a queue is full that should have room");
        }
    }

    private static String hardware(Probe probe) {
        probe.dependsOn("sram.");
        Endpoint core = probe.takeover().core();
        MessagingUnit mu = probe.board().mu();
        MessageQueues coreEnd = mu.coreHardwareQueues();
        MessageQueues hostEnd = mu.hardwareQueues();
        drain(coreEnd);
        drain(hostEnd);
        try {
            return bothWays(hostEnd, coreEnd);
        } finally {
            core.clearStatus((int)
                    probe.board().map().unit("mu").field("IISR", "INBOUND_POST").mask());
        }
    }

    private static String ring(Probe probe) {
        probe.dependsOn("sram.", "mu.doorbells");
        Endpoint core = probe.takeover().core();
        MessagingUnit mu = probe.board().mu();
        SramRing ring = SramRing.create(probe.takeover().sram(), 0, RING_ENTRIES);
        String found = bothWays(ring.hostEnd(mu), ring.coreEnd(mu));
        if (core.doorbells() == 0 || mu.host().doorbells() == 0) {
            throw new CheckFailure("entries moved, but a doorbell did not ring");
        }
        return found + ", across the wrap";
    }

    private static String bothWays(MessageQueues host, MessageQueues core) {
        carry(host::post, core::receive, "inbound post");
        carry(core::giveFree, host::takeFree, "inbound free");
        carry(core::post, host::receive, "outbound post");
        carry(host::giveFree, core::takeFree, "outbound free");
        return "all four queues carry entries in order";
    }

    private static void carry(IntPredicate add, Supplier<OptionalInt> take, String queue) {
        SplittableRandom entries = new SplittableRandom(queue.hashCode());
        for (int batch = 0; batch < BATCHES; batch++) {
            int[] sent = entries.ints(RING_ENTRIES - 1, 0, Integer.MAX_VALUE).toArray();
            for (int entry : sent) {
                expectRoom(add.test(entry));
            }
            for (int entry : sent) {
                CheckFailure.expect(take.get(), entry, "an entry of the " + queue + " queue");
            }
            if (take.get().isPresent()) {
                throw new CheckFailure("the " + queue + " queue gave more entries than it got");
            }
        }
    }
}
