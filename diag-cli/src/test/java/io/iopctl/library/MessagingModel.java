package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.driver.Board;
import io.iopctl.driver.irq.Cause;
import io.iopctl.driver.irq.Delivery;
import io.iopctl.driver.irq.Interrupt;
import io.iopctl.driver.irq.InterruptListener;
import io.iopctl.driver.mu.Endpoint;
import io.iopctl.driver.mu.MessageQueues;
import io.iopctl.driver.mu.MessagingUnit;
import io.iopctl.driver.mu.SramRing;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** Random operations at both ends of the Messaging Unit, each checked against what the other end was sent. */
final class MessagingModel {
    private static final List<Cause> MAILBOX_CAUSES = List.of(Cause.MESSAGE0, Cause.MESSAGE1);
    private static final int RING_OFFSET = 0x30000;
    private static final int RING_ENTRIES = 2;

    /** Clear of the ring's doorbells. */
    private static final int DOORBELLS = 0xFFFF;

    private final Board board;
    private final Random random;
    private final Party host;
    private final Party core;
    private InterruptListener listener;

    /** One end, and what is waiting for it. */
    private static final class Party {
        final Endpoint endpoint;
        final OptionalInt[] mail = {OptionalInt.empty(), OptionalInt.empty()};
        final List<MessageQueues> queues = new ArrayList<>();
        final List<Deque<Integer>> posted = List.of(new ArrayDeque<>(), new ArrayDeque<>());
        int doorbells;

        Party(Endpoint endpoint, MessageQueues ring) {
            this.endpoint = endpoint;
            queues.add(ring);
        }
    }

    MessagingModel(Board board, Random random) {
        this.board = board;
        this.random = random;
        MessagingUnit mu = board.mu();
        // With its interrupts masked, the firmware leaves the core's end to us.
        mu.core().setMask(mu.core().allCauses());
        SramRing ring = SramRing.create(board.sram().region(), RING_OFFSET, RING_ENTRIES);
        host = new Party(mu.host(), ring.hostEnd(mu));
        core = new Party(mu.core(), ring.coreEnd(mu));
        if (mu.hasHardwareQueues()) {
            host.queues.add(mu.hardwareQueues());
            core.queues.add(mu.coreHardwareQueues());
        }
    }

    List<Runnable> operations() {
        List<Runnable> operations = new ArrayList<>(List.of(this::changeDelivery, this::takeInterrupts));
        for (Party from : List.of(host, core)) {
            Party to = from == host ? core : host;
            operations.addAll(List.of(
                    () -> send(from, to),
                    () -> receive(to),
                    () -> ring(from, to),
                    () -> acknowledge(to),
                    () -> post(from, to),
                    () -> takePosted(to)));
        }
        return operations;
    }

    private void send(Party from, Party to) {
        int mailbox = random.nextInt(Endpoint.MAILBOXES);
        int message = random.nextInt(8) == 0 ? -1 : random.nextInt();
        from.endpoint.send(mailbox, message);
        to.mail[mailbox] = OptionalInt.of(message);
    }

    private void receive(Party party) {
        int mailbox = random.nextInt(Endpoint.MAILBOXES);
        assertThat(party.endpoint.receive(mailbox)).isEqualTo(party.mail[mailbox]);
        party.mail[mailbox] = OptionalInt.empty();
    }

    private void ring(Party from, Party to) {
        int bits = random.nextInt() & DOORBELLS;
        from.endpoint.ring(bits);
        to.doorbells |= bits;
    }

    private void acknowledge(Party party) {
        int bits = random.nextInt() & DOORBELLS;
        party.endpoint.acknowledge(bits);
        party.doorbells &= ~bits;
        assertThat(party.endpoint.doorbells() & DOORBELLS).isEqualTo(party.doorbells);
    }

    /** Queue 0 is the ring. The hardware's holds more entries than a run has steps. */
    private void post(Party from, Party to) {
        int queue = random.nextInt(from.queues.size());
        int entry = random.nextInt(Integer.MAX_VALUE);
        boolean room = queue > 0 || to.posted.get(queue).size() < RING_ENTRIES;
        assertThat(from.queues.get(queue).post(entry)).isEqualTo(room);
        if (room) {
            to.posted.get(queue).add(entry);
        }
    }

    private void takePosted(Party party) {
        int queue = random.nextInt(party.queues.size());
        Integer oldest = party.posted.get(queue).poll();
        assertThat(party.queues.get(queue).receive())
                .isEqualTo(oldest == null ? OptionalInt.empty() : OptionalInt.of(oldest));
    }

    private void changeDelivery() {
        if (listener != null) {
            listener.close();
        }
        List<Delivery> offered = Stream.of(Delivery.values())
                .filter(delivery -> board.interrupts().whyNot(delivery).isEmpty())
                .toList();
        listener = board.interrupts()
                .listen(
                        offered.get(random.nextInt(offered.size())),
                        Set.of(Cause.MESSAGE0, Cause.MESSAGE1, Cause.DOORBELL));
    }

    private void takeInterrupts() {
        if (listener == null) {
            changeDelivery();
        }
        List<Interrupt> expected = new ArrayList<>();
        for (int mailbox = 0; mailbox < Endpoint.MAILBOXES; mailbox++) {
            Cause cause = MAILBOX_CAUSES.get(mailbox);
            host.mail[mailbox].ifPresent(message -> expected.add(new Interrupt(cause, message)));
            host.mail[mailbox] = OptionalInt.empty();
        }
        if (host.doorbells != 0) {
            expected.add(new Interrupt(Cause.DOORBELL, host.doorbells));
            host.doorbells = 0;
        }
        if (!expected.isEmpty()) {
            assertThat(listener.awaitVectors(Duration.ofMillis(1)))
                    .as("the signal by %s", listener.delivery())
                    .isNotZero();
        }
        assertThat(listener.takePending().stream().flatMap(MessagingModel::withoutTheRing))
                .containsExactlyElementsOf(expected);
    }

    private static Stream<Interrupt> withoutTheRing(Interrupt interrupt) {
        return interrupt.cause() != Cause.DOORBELL
                ? Stream.of(interrupt)
                : Stream.of(new Interrupt(Cause.DOORBELL, interrupt.value() & DOORBELLS))
                        .filter(rung -> rung.value() != 0);
    }
}
