package io.iopctl.driver.sdma;

import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.regmap.Access;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;
import java.util.OptionalLong;
import java.util.function.Function;

/** The register sequence of one channel (p443, p444). It moves one piece at a time; nothing can be queued. */
final class ChannelRegisters {
    private final ChannelFacts facts;
    private final RegisterHandle hostLow;
    private final RegisterHandle hostHigh;
    private final RegisterHandle local;
    private final RegisterHandle byteCount;
    private final RegisterHandle counter;
    private final RegisterHandle control;
    private final RegisterHandle swapControl;
    private final Field finished;
    private final Field acknowledged;
    private final Field errors;
    private final long enableBit;
    private final long goBit;
    private long controlAtRest;
    private long lastCount;
    /** The rest of the swap register, read once so that a transfer reads nothing but status. */
    private long swapNeighbours = -1;

    ChannelRegisters(ChannelFacts facts, Function<Register, RegisterHandle> handles) {
        this.facts = facts;
        hostLow = handles.apply(facts.hostLow());
        hostHigh = handles.apply(facts.hostHigh());
        local = handles.apply(facts.local());
        byteCount = handles.apply(facts.byteCount());
        counter = handles.apply(facts.counter());
        control = handles.apply(facts.control());
        swapControl = handles.apply(facts.swapControl());
        finished = facts.counter().field("COUNTER");
        acknowledged = facts.counter().field("ACK");
        errors = facts.control().field("ERROR");
        enableBit = facts.control().field("REG_ENABLE").mask();
        goBit = facts.control().field("CHGO").mask();
    }

    /**
     * Opens the registers of an idle channel, and clears away what an earlier user left.
     *
     * @return false, with nothing written, if a transfer is under way: started, and neither counted nor tidied away
     */
    boolean tryPrepare(boolean byteSwap) {
        long count = counter.read();
        long status = control.read();
        if ((status & goBit) != 0 && finished.extract(count) == acknowledged.extract(count)) {
            return false;
        }
        controlAtRest = (status & ~goBit & ~errors.mask() & ~facts.control().bitsActingOnOne(Side.CORE)) | enableBit;
        if (status != controlAtRest) {
            tidy(status);
        }
        lastCount = finished.extract(count);
        if (acknowledged.extract(count) != lastCount) {
            counter.write(acknowledged.place(lastCount));
        }
        // Swapping is on after reset (p452, p457), so it is always stated.
        Field swap = facts.swapControl().field("SWAP");
        if (swapNeighbours < 0) {
            swapNeighbours = swapControl.read() & ~facts.swapControl().bitsActingOnOne(Side.CORE);
        }
        swapControl.write(swap.insert(swapNeighbours, (byteSwap ? facts.swapOn() : facts.swapOff()).value()));
        return true;
    }

    void start(long hostAddress, long sramOffset, int length) {
        long count = 0;
        for (Field field : facts.countFields()) {
            count |= field.place(length);
        }
        hostLow.write32((int) hostAddress);
        hostHigh.write(hostAddress >>> Integer.SIZE);
        local.write(sramOffset);
        byteCount.write(count);
        control.write(controlAtRest | goBit);
    }

    /**
     * Acknowledges the transfer if it has ended. The counter wraps at 64, so it is compared for change, not for size.
     *
     * @return its error flags, 0 for success; empty while it runs
     */
    OptionalLong finish() {
        long count = counter.read(finished);
        if (count == lastCount) {
            return OptionalLong.empty();
        }
        lastCount = count;
        // The value changes position; writing back the word just read would acknowledge nothing (p450).
        counter.write(acknowledged.place(count));
        long status = control.read();
        if ((status & (goBit | errors.mask())) != 0) {
            tidy(status);
        }
        return OptionalLong.of(errors.extract(status));
    }

    /** Whether CHGO clears itself is not known, so it is cleared here along with the error flags. */
    private void tidy(long status) {
        control.write(controlAtRest | (errors.core() == Access.RC ? status & errors.mask() : 0));
    }
}
