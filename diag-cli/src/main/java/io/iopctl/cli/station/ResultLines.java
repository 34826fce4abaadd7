package io.iopctl.cli.station;

import io.iopctl.cli.output.Output;
import io.iopctl.cli.report.RunRecord;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.selftest.TestResult;

/** Results and verdicts as the console shows them. */
record ResultLines(Output output) {
    private static final int OUTCOME_COLUMN = 7;
    private static final int NAME_COLUMN = 20;

    String of(TestResult result, long round) {
        String gap = " ".repeat(Math.max(1, NAME_COLUMN - result.name().length()));
        return painted(result.outcome())
                + " ".repeat(OUTCOME_COLUMN - result.outcome().name().length())
                + printable(result.name() + gap + (round > 1 ? "round " + round + ": " : "") + result.message())
                        .stripTrailing();
    }

    String of(RunRecord run) {
        return painted(run.verdict()) + ": " + run.counts() + " on "
                + run.subject().device()
                + run.subject()
                        .serial()
                        .map(serial -> ", serial " + printable(serial))
                        .orElse("")
                + (run.subject().emulated() ? " (an emulated board)" : "");
    }

    String painted(Outcome outcome) {
        Output.Colour colour = switch (outcome) {
            case PASS -> Output.Colour.GREEN;
            case SKIP -> Output.Colour.YELLOW;
            case FAIL, ERROR, ABORT -> Output.Colour.RED;
        };
        return output.paint(outcome.name(), colour);
    }

    /** Text from a board must not be able to move the cursor. */
    private static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }
}
