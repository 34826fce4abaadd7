package io.iopctl.cli.command;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Output;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.selftest.SelfTest;
import io.iopctl.cli.selftest.SelfTestOptions;
import io.iopctl.cli.selftest.TestReport;
import io.iopctl.cli.selftest.TestResult;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "selftest",
        description = "Test the board. Without --full it only reads.",
        footer = {
            "",
            "What the board or the back end cannot do is skipped, with the reason.",
            "",
            "Example:",
            "  iopctl -d emu:fault=sram-addr-line:7:0 selftest --full"
        })
final class SelftestCommand extends Subcommand implements Callable<Integer> {
    private static final int FORMAT = 1;
    private static final int NAME_COLUMN = 20;

    @Mixin
    private final SelfTestOptions options = new SelfTestOptions();

    SelftestCommand(Session session) {
        super(session);
    }

    @Override
    public Integer call() {
        SelfTest selfTest = new SelfTest(options);
        boolean full = options.isFull();
        Board board = full ? session.board() : session.boardToInspect();
        board.hostInterface();
        if (full) {
            session.confirm(board, "overwrites the SRAM and takes the Messaging Unit from any running firmware");
        }
        TestReport report = selfTest.run(board, result -> output().progress(line(result)));
        output().report(() -> json(report), () -> List.of("", summary(report)));
        return switch (report.verdict()) {
            case PASS -> ExitCode.OK;
            case FAIL -> ExitCode.FAILED;
            case ABORT -> ExitCode.INTERRUPTED;
            case ERROR, SKIP -> ExitCode.ERROR;
        };
    }

    private String line(TestResult result) {
        String gap = " ".repeat(Math.max(1, NAME_COLUMN - result.name().length()));
        return painted(result.outcome())
                + " ".repeat(7 - result.outcome().name().length())
                + result.name()
                + gap
                + result.message();
    }

    private String summary(TestReport report) {
        String counts = Stream.of(Outcome.values())
                .filter(outcome -> report.count(outcome) > 0)
                .map(outcome -> report.count(outcome) + " " + outcome.label())
                .collect(Collectors.joining(", "));
        return painted(report.verdict()) + ": " + counts + " on " + report.device()
                + (report.emulated() ? " (an emulated board)" : "");
    }

    private String painted(Outcome outcome) {
        Output.Colour colour = switch (outcome) {
            case PASS -> Output.Colour.GREEN;
            case SKIP -> Output.Colour.YELLOW;
            case FAIL, ERROR, ABORT -> Output.Colour.RED;
        };
        return output().paint(outcome.name(), colour);
    }

    private static Json json(TestReport report) {
        return Json.object()
                .put("format", FORMAT)
                .put("verdict", report.verdict().label())
                .put("emulated", report.emulated())
                .put("device", report.device())
                .put("tests", report.tests().stream().map(SelftestCommand::json).toList());
    }

    private static Json json(TestResult result) {
        return Json.object()
                .put("name", result.name())
                .put("outcome", result.outcome().label())
                .put("message", result.message())
                .put(
                        "measurements",
                        result.measurements().stream()
                                .map(each -> Json.object()
                                        .put("name", each.name())
                                        .put("value", each.value())
                                        .put("unit", each.unit()))
                                .toList())
                .put("diagnosis", result.diagnosis().map(diagnosis -> {
                    Json object = Json.object().put("kind", diagnosis.kind());
                    diagnosis.place().forEach(object::put);
                    return object;
                }));
    }
}
