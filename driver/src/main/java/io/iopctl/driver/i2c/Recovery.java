package io.iopctl.driver.i2c;

import io.iopctl.driver.i2c.I2cException.Reason;
import io.iopctl.driver.internal.Pmmr;
import io.iopctl.internal.Cleanup;
import java.time.Duration;
import java.util.stream.LongStream;

/**
 * Frees a bus that a device holds, by clocking it by hand (p722). Which bit of IMBCR is which line, and which value
 * releases it, is not established, so both are learnt by watching the lines.
 */
final class Recovery {
    /** Nine clocks end any byte; RedBoot gives this many. */
    private static final int MOST_PULSES = 32;

    private static final Duration HALF_CLOCK = Duration.ofNanos(5_000);

    private final Pmmr pmmr;
    private final I2cRegisters unit;
    private final long enable;
    private final long likelyScl;
    private final long bothLines;

    Recovery(Pmmr pmmr, I2cRegisters unit) {
        this.pmmr = pmmr;
        this.unit = unit;
        enable = I2cRegisters.bits(unit.manual, "MANUAL_ENABLE");
        likelyScl = I2cRegisters.bits(unit.manual, "SCL_CONTROL");
        bothLines = likelyScl | I2cRegisters.bits(unit.manual, "SDA_CONTROL");
    }

    /** Returns how many clock pulses it took. */
    int run() {
        // The unit itself, or a recovery that was killed, may be what holds the bus.
        unit.manual.write(0);
        unit.reset();
        if (pmmr.deadline(Transaction.PATIENCE).await(() -> unit.lines().isIdle())) {
            return 0;
        }
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(unit::reset);
            cleanup.add(() -> unit.manual.write(0));
            return clockOut(releasingValue());
        }
    }

    private long releasingValue() {
        return LongStream.of(bothLines, 0)
                .filter(value -> drive(value).scl())
                .findFirst()
                .orElseThrow(() -> failure("SCL stays low, so no clock can be sent"));
    }

    private int clockOut(long released) {
        long scl = drive(released ^ likelyScl).scl() ? bothLines & ~likelyScl : likelyScl;
        for (int pulse = 1; pulse <= MOST_PULSES; pulse++) {
            drive(released ^ scl);
            if (drive(released).isIdle()) {
                // SDA falling and rising under a high clock is a START and a STOP, which resets every device.
                drive(released ^ (bothLines & ~scl));
                drive(released);
                return pulse;
            }
        }
        throw failure("SDA stays low after " + MOST_PULSES + " clock pulses");
    }

    private Lines drive(long lines) {
        unit.manual.write(enable | lines);
        unit.manual.read(); // The write is posted; the time counts from its arrival.
        pmmr.deadline(HALF_CLOCK).sleep();
        return unit.lines();
    }

    private I2cException failure(String symptom) {
        return new I2cException(
                Reason.STUCK,
                "cannot free " + unit.name() + ": " + symptom + ". Look for a short, a missing pull-up or a device"
                        + " without power");
    }
}
