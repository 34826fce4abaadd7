package io.iopctl.cli.selftest;

import java.util.OptionalLong;

/** An unsigned number that a test took from the board, and the limits that it must keep, both included. */
public record Measurement(String name, long value, String unit, OptionalLong min, OptionalLong max) {
    public Measurement(String name, long value, String unit) {
        this(name, value, unit, OptionalLong.empty(), OptionalLong.empty());
    }

    public boolean isWithinLimits() {
        return !isTooLow() && !isTooHigh();
    }

    public Outcome outcome() {
        return isWithinLimits() ? Outcome.PASS : Outcome.FAIL;
    }

    /** Such as {@code width = 4 lanes, below the minimum of 8}. */
    public String describe() {
        String reading = (name + " = " + Long.toUnsignedString(value) + " " + unit).strip();
        if (isTooLow()) {
            return reading + ", below the minimum of " + Long.toUnsignedString(min.orElseThrow());
        }
        return isTooHigh() ? reading + ", above the maximum of " + Long.toUnsignedString(max.orElseThrow()) : reading;
    }

    private boolean isTooLow() {
        return Long.compareUnsigned(value, min.orElse(0)) < 0;
    }

    private boolean isTooHigh() {
        return Long.compareUnsigned(value, max.orElse(-1)) > 0;
    }
}
