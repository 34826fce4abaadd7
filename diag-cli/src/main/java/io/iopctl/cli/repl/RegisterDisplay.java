package io.iopctl.cli.repl;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.LocationView;
import io.iopctl.cli.output.Output;
import io.iopctl.cli.output.RegisterView;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.script.LineInterpreter;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.session.WriteHistory;
import io.iopctl.cli.snapshot.Change;
import io.iopctl.driver.Board;
import io.iopctl.driver.Location;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Register;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Shows what a bare name, an assignment or an expression comes to. */
final class RegisterDisplay implements LineInterpreter.Display {
    private final Session session;

    RegisterDisplay(Session session) {
        this.session = session;
    }

    @Override
    public void register(Location location) {
        long whole = location.readWhole();
        long value = LocationView.valueIn(location, whole);
        Optional<Register> register = location.register();
        session.output()
                .report(
                        () -> LocationView.json(location, whole),
                        () -> location.field()
                                .map(field -> new Table()
                                        .row(
                                                location.name() + " = " + text(location, value),
                                                field.grade().label(),
                                                field.meaning())
                                        .wrapped())
                                .or(() -> register.map(known -> RegisterView.decoded(known, whole)))
                                .orElseGet(() -> List.of(location.name() + " = " + text(location, value))));
    }

    @Override
    public void assign(Location location, long value) {
        Board board = session.board();
        OptionalLong before = session.writes().write(board, location, value).before();
        change(location, before, WriteHistory.readIfHarmless(board, location), value);
    }

    @Override
    public void value(long value) {
        session.output()
                .report(Json.object().hex("value", value), Hex.of(value) + " (" + Long.toUnsignedString(value) + ")");
    }

    /** Shows a write: the value before and after, where each could be read, and the fields that changed. */
    void change(Location location, OptionalLong before, OptionalLong after, long written) {
        Output output = session.output();
        List<String> lines = new ArrayList<>();
        if (before.isPresent() && after.isPresent()) {
            lines.add(location.name() + ": " + text(location, before.getAsLong()) + " -> "
                    + text(location, after.getAsLong())
                    + (after.getAsLong() == written ? "" : "  (" + text(location, written) + " was written)"));
            if (location.field().isEmpty()
                    && location.register()
                            .filter(register -> register.fields().size() > 1)
                            .isPresent()) {
                new Change(location.name(), location.register(), before.getAsLong(), after.getAsLong())
                        .parts()
                        .forEach(part -> lines.add("  " + output.paint(part.text(), Output.Colour.MAGENTA)));
            }
        } else if (!session.options().dryRun()) {
            lines.add(location.name() + ": wrote " + text(location, written));
        }
        Json json = Json.object().put("target", location.name()).hex("written", written);
        before.ifPresent(value -> json.hex("before", value));
        after.ifPresent(value -> json.hex("value", value));
        output.report(() -> json, () -> lines);
    }

    private static String text(Location location, long value) {
        return location.field()
                .map(field -> RegisterView.named(field, value))
                .orElseGet(() -> location.width().hex(value));
    }
}
