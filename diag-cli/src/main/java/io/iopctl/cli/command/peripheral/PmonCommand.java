package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.pmon.Counter;
import io.iopctl.driver.pmon.Event;
import io.iopctl.driver.pmon.Pmon;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.RegisterMap;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "pmon",
        description = "Count events with the eight performance counters.",
        footer = {"", "Example:", "  iopctl pmon count atux-inbound-read 0x682 --duration 10s"})
final class PmonCommand extends Subcommand implements Runnable {
    PmonCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        status();
    }

    @Command(
            name = "status",
            aliases = "show",
            description = "Show which counters are in use, leaving their locks as they were. This is the default.")
    void status() {
        Table table = new Table().row("COUNTER", "LOCK", "STATE");
        List<Json> counters = new ArrayList<>();
        for (int number = 0; number < Pmon.COUNTERS; number++) {
            Counter.Status status = session.board().pmon().status(number);
            table.row(number, status.locked() ? "held" : "free", status.running() ? "running" : "stopped");
            counters.add(Json.object()
                    .put("counter", number)
                    .put("locked", status.locked())
                    .put("running", status.running()));
        }
        output().report(() -> Json.object().put("counters", counters), table::lines);
    }

    @Command(name = "events", description = "List the events that have a name.")
    void events() {
        Table table = new Table().row("EVENT", "CODE", "GRADE", "MEANING");
        List<Json> events = new ArrayList<>();
        Event.named(session.map()).forEach((name, constant) -> {
            Optional<String> code = constant.isKnown() ? Optional.of(Hex.of(constant.value(), 3)) : Optional.empty();
            table.row(name, code.orElse("?"), constant.grade().label(), constant.meaning());
            events.add(Json.object()
                    .put("event", name)
                    .put("code", code)
                    .put("grade", constant.grade().label())
                    .put("meaning", constant.meaning()));
        });
        output().report(() -> Json.object().put("events", events), table::lines);
    }

    @Command(name = "count", description = "Count events side by side over an interval.")
    void count(
            @Parameters(paramLabel = "EVENT", arity = "1..*", description = "A name from 'pmon events', or a code.")
                    List<String> names,
            @Option(names = "--duration", paramLabel = "TIME", defaultValue = "1s", description = "Default: 1s.")
                    Duration interval,
            @Option(
                            names = "--counter",
                            paramLabel = "N",
                            split = ",",
                            description = "The counter for each event. Default: any that is free.")
                    @Nullable
                    List<Integer> counters,
            @Option(
                            names = "--source",
                            paramLabel = "N",
                            defaultValue = "0",
                            description = "Which of several like units. Default: 0.")
                    int source,
            @Option(names = "--edges", description = "Count how often it rises, not the clocks that it is high.")
                    boolean edges) {
        RegisterMap map = session.map();
        List<Event> events = names.stream()
                .map(name -> Event.parse(name, source, edges, map))
                .toList();
        List<Pmon.Count> counts =
                session.board().pmon().count(events, counters == null ? List.of() : counters, interval);
        Table table = new Table().row("EVENT", "COUNTER", "COUNT", "PER SECOND");
        List<Json> results = new ArrayList<>();
        for (int index = 0; index < counts.size(); index++) {
            Pmon.Count count = counts.get(index);
            double seconds = count.elapsed().toNanos() / 1e9;
            long rate = seconds == 0 ? 0 : Math.round(count.events() / seconds);
            table.row(names.get(index), count.counter(), count.events(), rate);
            results.add(Json.object()
                    .put("event", names.get(index))
                    .put("code", Hex.of(events.get(index).code(), 3))
                    .put("counter", count.counter())
                    .put("count", count.events())
                    .put("seconds", seconds)
                    .put("perSecond", rate));
        }
        reportOn(
                names.stream()
                        .flatMap(name -> Event.constant(name, map).stream())
                        .toList(),
                Json.object().put("counts", results),
                table.lines());
    }
}
