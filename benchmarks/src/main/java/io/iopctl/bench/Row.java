package io.iopctl.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** One measurement beside its baseline. */
record Row(String what, String unit, double ours, String baselineName, double baseline, Goal goal) {
    /** What ours may be, as a multiple of the baseline. A speed-up is shown the other way up. */
    record Goal(double limit, boolean speedUp) {
        static final Goal NONE = new Goal(Double.NaN, false);

        static Goal atMost(double times) {
            return new Goal(times, false);
        }

        static Goal fasterBy(double times) {
            return new Goal(times, true);
        }
    }

    boolean isMissed() {
        return goal.speedUp() ? ours * goal.limit() > baseline : ours > goal.limit() * baseline;
    }

    String line() {
        double ratio = goal.speedUp() ? baseline / ours : ours == baseline ? 1 : ours / baseline;
        String verdict = Double.isNaN(goal.limit())
                ? ""
                : (goal.speedUp() ? "at least " : "at most ")
                        + figure(goal.limit())
                        + (isMissed() ? ", MISSED" : ", met");
        return String.format(
                        Locale.ROOT,
                        "%-44s %8s %-5s  %-22s %8s  %-8s %6s  %s",
                        what,
                        figure(ours),
                        unit,
                        baselineName,
                        figure(baseline),
                        goal.speedUp() ? "speed-up" : "ratio",
                        figure(ratio),
                        verdict)
                .stripTrailing();
    }

    private static String figure(double value) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        return value >= 1000
                ? Long.toString(Math.round(value))
                : BigDecimal.valueOf(value)
                        .round(new MathContext(4))
                        .stripTrailingZeros()
                        .toPlainString();
    }
}
