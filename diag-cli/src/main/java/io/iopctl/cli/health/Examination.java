package io.iopctl.cli.health;

import io.iopctl.cli.health.Finding.Level;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Output;
import io.iopctl.cli.output.Prose;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.BoardOptions;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.regmap.RegisterMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** One look at a board and its host. It writes nothing, and goes on where the board cannot be opened. */
public final class Examination implements AutoCloseable {
    private static final String READ_ONLY = "an examination changes nothing";

    private final Session session;
    private final List<Finding> findings = new ArrayList<>();
    private final Cleanup cleanup = new Cleanup();
    private Optional<Board> board = Optional.empty();

    private Examination(Session session) {
        this.session = session;
    }

    public static Examination of(Session session) {
        Examination examination = new Examination(session);
        return examination.cleanup.undoOnFailure(examination::examine);
    }

    public boolean foundProblem() {
        return count(Level.PROBLEM) > 0;
    }

    public void report(Output output) {
        output.report(this::json, () -> text(level -> paint(output, level)));
    }

    /** Reads from the board, if it could be opened. */
    <T> Optional<T> inspect(Function<Board, T> reader) {
        return board.map(open -> open.gate().whileReadOnly(READ_ONLY, () -> reader.apply(open)));
    }

    @Override
    public void close() {
        cleanup.close();
    }

    private Examination examine() {
        RegisterMap facts = session.factualMap();
        try {
            DeviceSpec device = session.device();
            if (device instanceof DeviceSpec.Live live) {
                findings.addAll(new HostChecks(session.host().sysfs()).of(live));
            }
            board = Optional.of(open(device));
            inspect(open -> new BoardChecks(open, facts).all()).ifPresent(findings::addAll);
            board.get().checkPresent();
        } catch (DeviceException | RefusedException | UnavailableException e) {
            if (findings.isEmpty()
                    && session.namedDevice()
                            .map(DeviceSpec.Live.class::isInstance)
                            .orElse(true)) {
                findings.addAll(new HostChecks(session.host().sysfs()).withoutDevice());
            }
            findings.add(new Finding(
                    "device",
                    Level.PROBLEM,
                    String.valueOf(e.getMessage()),
                    "if lspci does not show the board either, check its power, clock and reset, and that firmware ends"
                            + " configuration retry; then 'echo 1 > /sys/bus/pci/rescan'"));
            board = Optional.empty();
        }
        return this;
    }

    /** Even {@code vfio:ADDR} is looked at through sysfs, since opening VFIO would reset the evidence. */
    private Board open(DeviceSpec device) {
        if (!(device instanceof DeviceSpec.Live live) || live.route() != DeviceSpec.Route.VFIO) {
            return session.boardToInspect();
        }
        Board own = Board.open(
                session.host().sysfs().open(live.address()),
                BoardOptions.defaults()
                        .map(session.map())
                        .readOnly(true)
                        .assumeChip(session.options().assumeChip()));
        cleanup.add(own::close);
        return own;
    }

    Json json() {
        return Json.object()
                .put("format", 1)
                .put("verdict", foundProblem() ? "fail" : "pass")
                .put("device", board.map(Board::name))
                .put(
                        "findings",
                        findings.stream()
                                .map(finding -> Json.object()
                                        .put("check", finding.check())
                                        .put("level", finding.level().label())
                                        .put("message", finding.message())
                                        .put("cure", finding.cure().isEmpty() ? null : finding.cure()))
                                .toList());
    }

    List<String> text(Function<Level, String> painter) {
        List<String> lines = new ArrayList<>();
        for (Finding finding : findings) {
            String level = finding.level().label();
            String lead = "%-8s %-12s ".formatted(level, finding.check());
            List<String> message = Prose.hanging(lead, finding.message());
            lines.add(painter.apply(finding.level()) + message.get(0).substring(level.length()));
            lines.addAll(message.subList(1, message.size()));
            if (!finding.cure().isEmpty()) {
                lines.addAll(Prose.hanging(" ".repeat(lead.length()) + "cure: ", finding.cure()));
            }
        }
        lines.add("");
        lines.add(counted(Level.PROBLEM) + ", " + counted(Level.WARNING)
                + board.map(open -> " on " + open.name()).orElse(""));
        return lines;
    }

    private static String paint(Output output, Level level) {
        return switch (level) {
            case OK -> output.paint(level.label(), Output.Colour.GREEN);
            case NOTE -> level.label();
            case WARNING -> output.paint(level.label(), Output.Colour.YELLOW);
            case PROBLEM -> output.paint(level.label(), Output.Colour.RED);
        };
    }

    private String counted(Level level) {
        return count(level) + " " + level.label() + (count(level) == 1 ? "" : "s");
    }

    private long count(Level level) {
        return findings.stream().filter(finding -> finding.level() == level).count();
    }
}
