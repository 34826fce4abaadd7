package io.iopctl.emulator.internal.firmware;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.memory.Sram;
import io.iopctl.emulator.internal.mu.CircularQueue;
import io.iopctl.emulator.internal.mu.MessagingUnit;
import io.iopctl.emulator.internal.mu.Queues;
import io.iopctl.regmap.Side;
import org.jspecify.annotations.Nullable;

/** Answers the handshake and echoes mailboxes, doorbells and queues, for the causes that IIMR leaves unmasked. */
public final class Messenger implements Part {
    private static final int HELLO = 0x494F503F;
    private static final int WELCOME = 0x494F5021;
    private static final int OFFER = (1 << 24) | (1 << 22) | Ring.OFFSET;
    private static final int OFFER_HARDWARE_QUEUES = 1 << 23;
    private static final int ECHOED_DOORBELLS = 0x0FFF_FFFF;
    private static final int LOOK_AT_RING = 1 << 30;
    private static final int RING_MOVED = 1 << 27;
    private static final long ANSWER_NANOS = 100_000;

    private final Sram sram;
    private final Ring ring;
    private final @Nullable Queues queues;
    private final Timeline.Delay delay;
    private final Reg status;
    private final Reg mask;
    private final Reg[] inbox;
    private final Reg[] outbox;
    private final Bits[] message;
    private final Bits doorbellCause;
    private final Bits errorCause;
    private final Bits postCause;
    private final Bits normalDoorbells;
    private final Bits errorDoorbell;
    private final Reg inboundDoorbell;
    private final Reg outboundDoorbell;

    public Messenger(Wiring wiring, MessagingUnit unit, Sram sram) {
        RegisterFile registers = unit.registers();
        this.sram = sram;
        ring = new Ring(sram);
        queues = unit.queues().orElse(null);
        delay = wiring.timeline().delay("firmware.answer");
        status = registers.get("IISR");
        mask = registers.get("IIMR");
        inbox = new Reg[] {registers.get("IMR0"), registers.get("IMR1")};
        outbox = new Reg[] {registers.get("OMR0"), registers.get("OMR1")};
        message = new Bits[] {status.field("MESSAGE0"), status.field("MESSAGE1")};
        doorbellCause = status.field("DOORBELL");
        errorCause = status.field("ERROR_DOORBELL");
        postCause = status.field("INBOUND_POST");
        inboundDoorbell = registers.get("IDR");
        outboundDoorbell = registers.get("ODR");
        normalDoorbells = inboundDoorbell.field("NORMAL");
        errorDoorbell = inboundDoorbell.field("ERROR");
    }

    /** Boots. */
    @Override
    public void reset(Reset reset) {
        delay.cancel();
        sram.scrub();
        ring.setUp();
        if (queues != null) {
            queues.setUp();
        }
        mask.set(0);
    }

    @Override
    public void settle() {
        int causes = status.get() & ~mask.get();
        Queues polled = queues != null && queues.isEnabled() && !postCause.isIn(mask.get()) ? queues : null;
        if (!delay.hasPassed(causes != 0 || (polled != null && hasWork(polled)), ANSWER_NANOS)) {
            return;
        }
        // This also dismisses the causes that need no more: a table write, a lone reset request.
        status.write(Side.CORE, causes);
        for (int n = 0; n < message.length; n++) {
            if (message[n].isIn(causes)) {
                answerMailbox(n);
            }
        }
        answerDoorbells((doorbellCause.isIn(causes) ? normalDoorbells.inPlace() : 0)
                | (errorCause.isIn(causes) ? errorDoorbell.inPlace() : 0));
        if (polled != null) {
            move(polled.inboundPost(), polled.outboundPost());
            move(polled.outboundFree(), polled.inboundFree());
        }
    }

    private void answerMailbox(int n) {
        if (n == 0 && inbox[n].get() == HELLO) {
            outbox[1].write(Side.CORE, queues == null ? OFFER : OFFER | OFFER_HARDWARE_QUEUES);
            outbox[0].write(Side.CORE, WELCOME);
        } else {
            outbox[n].write(Side.CORE, inbox[n].get());
        }
    }

    private void answerDoorbells(int rung) {
        inboundDoorbell.write(Side.CORE, rung);
        boolean ringMoved = (rung & LOOK_AT_RING) != 0 && ring.serve();
        outboundDoorbell.write(Side.CORE, (rung & ECHOED_DOORBELLS) | (ringMoved ? RING_MOVED : 0));
    }

    private static boolean hasWork(Queues queues) {
        return canMove(queues.inboundPost(), queues.outboundPost())
                || canMove(queues.outboundFree(), queues.inboundFree());
    }

    private static boolean canMove(CircularQueue from, CircularQueue to) {
        return !from.isEmpty() && !to.isFull();
    }

    private static void move(CircularQueue from, CircularQueue to) {
        while (canMove(from, to)) {
            try {
                to.add(from.peek());
            } catch (BusAbort unreadable) {
                // The entry is lost, and the queue goes on.
            }
            from.drop();
        }
    }
}
