package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.irq.Cause;
import io.iopctl.driver.irq.Delivery;
import io.iopctl.driver.irq.Interrupt;
import io.iopctl.driver.irq.InterruptListener;
import io.iopctl.driver.irq.Interrupts;
import io.iopctl.error.CancelledException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.regmap.Unit;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "irq", description = "Show interrupt causes, and wait for interrupts.")
final class IrqCommand extends Subcommand implements Runnable {
    IrqCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        status();
    }

    @Command(
            name = "status",
            aliases = "show",
            description = "Show each cause and each means of delivery. This is the default.")
    void status() {
        Board board = session.board();
        Interrupts interrupts = board.interrupts();
        Unit mu = board.map().unit("mu");
        int status = board.mu().host().status();
        int mask = board.mu().host().mask();
        List<Json> causes = new ArrayList<>();
        Table causeTable = new Table().row("CAUSE", "PENDING", "MASKED", "MSI-X VECTOR");
        for (Cause cause : Cause.values()) {
            boolean pending = mu.field("OISR", cause.name()).isSet(status);
            boolean masked = mu.field("OIMR", cause.name()).isSet(mask);
            causes.add(Json.object()
                    .put("cause", cause.name())
                    .put("pending", pending)
                    .put("masked", masked)
                    .put("vector", interrupts.msixVector(cause)));
            causeTable.row(cause, pending ? "yes" : "no", masked ? "yes" : "no", interrupts.msixVector(cause));
        }
        Table deliveries = new Table().row("");
        Stream.of(Delivery.values())
                .forEach(delivery -> deliveries.row(
                        delivery.label(), interrupts.whyNot(delivery).orElse("available")));
        output().report(
                        () -> Json.object()
                                .put("causes", causes)
                                .put(
                                        "deliveries",
                                        Stream.of(Delivery.values())
                                                .filter(delivery -> interrupts
                                                        .whyNot(delivery)
                                                        .isEmpty())
                                                .map(Delivery::label)
                                                .toList()),
                        () -> Stream.concat(causeTable.lines().stream(), deliveries.lines().stream())
                                .toList());
    }

    @Command(
            name = "wait",
            description = "Enable interrupts, then print and clear each one. Exits with 1 if too few come.")
    int await(
            @Option(
                            names = "--via",
                            paramLabel = "HOW",
                            description = "msix, msi, intx or polling. Default: the best there is.")
                    @Nullable
                    Delivery via,
            @Option(
                            names = {"-n", "--count"},
                            paramLabel = "N",
                            defaultValue = "1",
                            description = "Stop after this many. Default: 1.")
                    int count,
            @Option(
                            names = {"-t", "--timeout"},
                            paramLabel = "TIME",
                            defaultValue = "10s",
                            description = "Default: 10s.")
                    Duration timeout) {
        requireSome("--count", count);
        Interrupts interrupts = session.board().interrupts();
        List<Json> seen = new ArrayList<>();
        try (InterruptListener listener =
                via == null ? interrupts.listen() : interrupts.listen(via, EnumSet.allOf(Cause.class))) {
            output().note("listening by " + listener.delivery().label());
            Deadline deadline = Deadline.after(timeout, session.board().clock());
            do {
                CancelledException.throwIfInterrupted();
                for (Interrupt interrupt : listener.await(deadline.remaining())) {
                    int vector = listener.vectorOf(interrupt.cause());
                    seen.add(Json.object()
                            .put("cause", interrupt.cause().name())
                            .put("value", Hex.word(interrupt.value()))
                            .put("vector", vector));
                    output().progress(interrupt.cause() + " " + Hex.word(interrupt.value())
                            + (listener.delivery() == Delivery.MSIX ? " vector " + vector : ""));
                }
            } while (seen.size() < count && !deadline.passed());
            output().done(Json.object()
                    .put("delivery", listener.delivery().label())
                    .put("interrupts", seen));
        }
        if (seen.size() < count) {
            output().note("waited " + Numbers.time(timeout) + ", and " + seen.size() + " of " + count
                    + " interrupts came");
        }
        return seen.size() < count ? ExitCode.FAILED : ExitCode.OK;
    }
}
