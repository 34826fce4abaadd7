package io.iopctl.bench;

import java.util.Locale;
import java.util.Optional;

/**
 * One measurement.
 *
 * @param limit the most that ours may be, as a multiple of the baseline; empty where there is no target
 */
record Row(String what, String unit, double ours, String baselineName, double baseline, Optional<Double> limit) {
    boolean isMissed() {
        return limit.filter(most -> ours > most * baseline).isPresent();
    }

    String line() {
        String verdict = limit.map(most -> "target " + most + (isMissed() ? ", MISSED" : ", met"))
                .orElse("");
        return String.format(
                        Locale.ROOT,
                        "%-34s %10.3f %-3s  %-18s %10.3f  ratio %.3f  %s",
                        what,
                        ours,
                        unit,
                        baselineName,
                        baseline,
                        ours / baseline,
                        verdict)
                .stripTrailing();
    }
}
