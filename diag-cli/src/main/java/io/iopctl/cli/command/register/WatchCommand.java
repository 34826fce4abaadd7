package io.iopctl.cli.command.register;

import io.iopctl.cli.command.Polling;
import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.LocationView;
import io.iopctl.cli.output.Output;
import io.iopctl.cli.output.RegisterView;
import io.iopctl.cli.output.StandIns;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.snapshot.BoardUnits;
import io.iopctl.cli.snapshot.Change;
import io.iopctl.driver.Board;
import io.iopctl.driver.Location;
import io.iopctl.driver.Target;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Unit;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "watch",
        description = "Poll targets, and print each change with its time and its fields.",
        footer = {
            "",
            "The default interval is 100ms.",
            "",
            "Examples:",
            "  iopctl watch OISR PE_LSTS.WIDTH",
            "  iopctl watch mu --interval 10ms --duration 5s"
        })
final class WatchCommand extends Subcommand implements Runnable {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);

    @Parameters(arity = "1..*", paramLabel = "TARGET", description = "As for peek, or a whole unit.")
    private List<String> names;

    @Mixin
    private final Polling polling = new Polling();

    @Mixin
    private final WidthOption width = new WidthOption();

    private final List<Json> events = new ArrayList<>();

    WatchCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        polling.check();
        List<Target> targets = names.stream().flatMap(this::targets).toList();
        targets.forEach(width::of);
        Board board = session.board();
        StandIns.note(targets, output());
        List<Location> locations = targets.stream()
                .map(target -> harmless(board.at(target, width.of(target))))
                .toList();
        int nameColumn = locations.stream()
                .mapToInt(location -> location.name().length())
                .max()
                .orElse(0);
        long[] last = new long[locations.size()];
        try {
            polling.run(board.clock(), Duration.ofMillis(100), first -> {
                for (int i = 0; i < last.length; i++) {
                    Location location = locations.get(i);
                    long value = location.readWhole()
                            & location.field().map(Field::mask).orElse(-1L);
                    if (first || value != last[i]) {
                        show(location, first ? value : last[i], value, nameColumn);
                    }
                    last[i] = value;
                }
            });
        } finally {
            output().report(() -> events, List::of);
        }
    }

    private Stream<Target> targets(String name) {
        Optional<Unit> unit = Units.find(name, session);
        if (unit.isEmpty()) {
            return Stream.of(session.target(name));
        }
        List<Register> readable =
                unit.get().registers().stream().filter(Register::isSafeToRead).toList();
        if (readable.isEmpty()) {
            throw new BadInputException("unit " + name + " has no register that can be watched");
        }
        return readable.stream().map(BoardUnits::target);
    }

    private Location harmless(Location location) {
        if (location.register()
                        .filter(register -> register.has(Flag.READ_EFFECT))
                        .isPresent()
                && !session.options().force()) {
            throw new RefusedException(
                    "refused to watch " + location.name() + ": each read of it has an effect. --force does it anyway");
        }
        return location;
    }

    private void show(Location location, long before, long after, int nameColumn) {
        Change change = new Change(location.name(), location.register(), before, after);
        String value = LocationView.hex(location, LocationView.valueIn(location, after));
        if (output().isJson()) {
            events.add(change.json().put("time", Instant.now().toString()).put("value", value));
            return;
        }
        String fields = before == after
                ? location.register()
                        .map(register -> RegisterView.summary(register, after))
                        .orElse("")
                : output().paint(
                                change.parts().stream().map(Change.Part::text).collect(Collectors.joining(", ")),
                                Output.Colour.MAGENTA);
        String name = location.name() + " ".repeat(nameColumn - location.name().length());
        output().progress((TIME.format(LocalTime.now(ZoneId.systemDefault())) + "  " + name + "  " + value + "  "
                        + fields)
                .stripTrailing());
    }
}
