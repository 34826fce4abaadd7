package io.iopctl.cli.command.register;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.HexDump;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Output;
import io.iopctl.cli.output.RegisterView;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.snapshot.BoardUnits;
import io.iopctl.driver.Board;
import io.iopctl.driver.internal.Atlas;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Grade;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Space;
import io.iopctl.regmap.Unit;
import io.iopctl.regmap.UnknownFactsException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "dump",
        description = "Read a unit's registers, or a range of addresses.",
        footer = {
            "",
            "Registers whose read has an effect are skipped, and so are addresses where nothing is known to be.",
            "--force reads a range whole.",
            "",
            "Examples:",
            "  iopctl dump mu",
            "  iopctl dump sram:0x100 64"
        })
final class DumpCommand extends Subcommand implements Runnable {
    @Parameters(
            index = "0",
            paramLabel = "WHAT",
            description = "A unit such as mu, atu or pci, or an address such as sram:0.")
    private String what;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "LENGTH",
            description = "Bytes from that address. Default: 64.")
    private @Nullable Long length;

    @Mixin
    private final WidthOption width = new WidthOption();

    DumpCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        if (what.contains(":")) {
            dumpRange(AddressRange.parse(session.target(what), Objects.requireNonNullElse(length, 64L), width));
            return;
        }
        if (length != null || width.isGiven()) {
            throw new BadInputException(
                    "a length and a width go with an address such as sram:0x100, not with '" + what + "'");
        }
        dumpUnit(Units.find(what, session)
                .filter(unit -> !unit.registers().isEmpty())
                .orElseThrow(this::noSuchUnit));
    }

    private BadInputException noSuchUnit() {
        String units = Stream.concat(session.map().units().stream(), BoardUnits.standard().stream())
                .filter(unit -> !unit.registers().isEmpty())
                .map(Unit::name)
                .collect(Collectors.joining(", "));
        return new BadInputException(
                "cannot dump '" + what + "': give an address such as sram:0 or cfg:0, or a unit: atu, " + units
                        + ". 'peek' reads one register");
    }

    private void dumpUnit(Unit unit) {
        if (unit.registers().stream().noneMatch(Register::isKnown)) {
            UnknownFactsException.require("dumping " + unit.name(), unit.registers());
        }
        Board board = session.board();
        List<Json> rows = new ArrayList<>();
        Table table = new Table();
        for (Register register : unit.registers()) {
            String place = RegisterView.place(register, unit);
            Optional<String> skipped = whyNotRead(register);
            if (skipped.isPresent()) {
                rows.add(Json.object()
                        .put("value", null)
                        .put("unit", register.unit())
                        .put("register", register.name())
                        .put("skipped", skipped.get()));
                table.row(place, register.name(), "-", "not read: " + skipped.get());
                continue;
            }
            long value = board.at(BoardUnits.target(register), Width.DWORD).read();
            String label = register.grade() == Grade.STAND_IN ? "[stand-in] " : "";
            rows.add(RegisterView.decodedJson(register, value));
            table.row(
                    place,
                    register.name(),
                    RegisterView.hex(register, value),
                    label + RegisterView.summary(register, value));
        }
        output().report(() -> rows, table::lines);
    }

    private static Optional<String> whyNotRead(Register register) {
        if (register.space() == Space.COPROCESSOR) {
            return Optional.of("a host cannot reach it");
        }
        return register.isKnown() ? Atlas.whyNotDump(register) : Optional.of("its offset is unknown");
    }

    private void dumpRange(AddressRange range) {
        Board board = session.board();
        Region region = range.regionOn(board);
        Atlas atlas = new Atlas(board);
        Output output = output();
        boolean readAll = session.options().force()
                && !session.options().readOnly()
                && !session.options().dryRun();
        List<Optional<String>> words = new ArrayList<>();
        Set<String> reasons = new LinkedHashSet<>();
        HexDump text = new HexDump(output::progress, range.start().offset(), range.length(), range.width());
        for (long at = 0; at < range.length(); at += range.width().bytes()) {
            CancelledException.throwIfInterrupted();
            long offset = range.start().offset() + at;
            Optional<String> skipped = readAll ? Optional.empty() : atlas.whyNotDump(region, offset, range.width());
            skipped.ifPresent(reasons::add);
            OptionalLong word =
                    skipped.isPresent() ? OptionalLong.empty() : OptionalLong.of(region.read(offset, range.width()));
            if (output.isJson()) {
                words.add(word.stream().mapToObj(range.width()::hex).findFirst());
            } else {
                text.add(word);
            }
        }
        text.finish();
        output.done(Json.object()
                .put("target", range.start().toString())
                .put("width", range.width().bits())
                .put("values", words));
        if (!reasons.isEmpty()) {
            output.note("some words were not read (" + String.join("; ", reasons) + "); --force reads them all");
        }
    }
}
