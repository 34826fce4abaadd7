package io.iopctl.cli.command.register;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.export.CHeader;
import io.iopctl.cli.export.Markdown;
import io.iopctl.cli.export.Svd;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.RegisterView;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Target;
import io.iopctl.error.BadInputException;
import io.iopctl.regmap.GapTemplate;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "regs", description = "Look things up in the register map. Needs no device.")
final class RegsCommand extends Subcommand {
    RegsCommand(Session session) {
        super(session);
    }

    enum Format {
        JSON,
        SVD,
        C,
        MARKDOWN
    }

    @Command(
            name = "list",
            description = "List the registers of every unit, of one unit, or those whose name holds some text.")
    void list(@Parameters(arity = "0..1", paramLabel = "UNIT|TEXT") @Nullable String filter) {
        RegisterMap map = session.map();
        List<Register> chosen = filter == null ? registers(map.units()) : matching(map, filter);
        output().report(() -> described(chosen, map), () -> {
            Table table = new Table().row("UNIT", "REGISTER", "OFFSET", "BITS", "GRADE", "MEANING");
            for (Register register : chosen) {
                String flags = register.flags().isEmpty() ? "" : "[" + RegisterView.flags(register.flags()) + "] ";
                table.row(
                        register.unit(),
                        register.name(),
                        RegisterView.place(register, unitOf(register, map)),
                        register.width(),
                        register.grade().label(),
                        flags + register.meaning());
            }
            return table.lines();
        });
    }

    @Command(name = "show", description = "Show all that is known of a register, and from where.")
    void show(@Parameters(paramLabel = "REGISTER") String name) {
        if (!(session.target(name) instanceof Target.Named named)) {
            throw new BadInputException("give a register's name, such as OISR, not the address " + name);
        }
        RegisterMap map = session.map();
        output().report(
                        () -> RegisterView.description(named.register(), unitOf(named.register(), map)),
                        () -> named.candidates().stream()
                                .flatMap(register -> RegisterPage.of(register, unitOf(register, map)).stream())
                                .toList());
    }

    @Command(name = "gaps", description = "Print the unknown facts as an overlay to fill in, with the manual's pages.")
    void gaps(@Parameters(arity = "0..1", paramLabel = "UNIT") @Nullable String unit) {
        RegisterMap map = session.factualMap();
        List<Unit> units = unit == null ? map.units() : List.of(map.unit(unit));
        output().report(
                        () -> units.stream()
                                .flatMap(each -> each.facts().stream())
                                .filter(fact -> !fact.isKnown())
                                .map(fact -> Json.object()
                                        .put("name", fact.qualifiedName())
                                        .put("pages", fact.provenance().pages())
                                        .put("meaning", fact.meaning()))
                                .toList(),
                        () -> GapTemplate.of(units).lines().toList());
    }

    @Command(name = "export", description = "Write the whole map for other tools. Stand-in values are left out.")
    void export(
            @Option(
                            names = "--format",
                            paramLabel = "FORMAT",
                            defaultValue = "json",
                            description = "json (the default), svd, c or markdown.")
                    Format format) {
        RegisterMap map = session.factualMap();
        switch (format) {
            case JSON -> output().json(described(registers(map.units()), map));
            case SVD -> output().document(Svd.of(map));
            case C -> output().document(CHeader.of(map));
            case MARKDOWN -> output().document(Markdown.of(map));
        }
    }

    private static List<Register> matching(RegisterMap map, String filter) {
        Optional<Unit> unit =
                map.findUnit(filter).or(() -> RegisterMap.standardPci().findUnit(filter));
        if (unit.isPresent()) {
            return unit.get().registers();
        }
        String text = filter.toUpperCase(Locale.ROOT);
        List<Register> found = registers(map.units()).stream()
                .filter(register -> register.name().contains(text))
                .toList();
        if (found.isEmpty()) {
            throw new BadInputException("'" + filter + "' is no unit, and no part of a register's name; the units are "
                    + String.join(", ", map.unitNames()));
        }
        return found;
    }

    private static List<Json> described(List<Register> registers, RegisterMap map) {
        return registers.stream()
                .map(register -> RegisterView.description(register, unitOf(register, map)))
                .toList();
    }

    private static List<Register> registers(List<Unit> units) {
        return units.stream().flatMap(unit -> unit.registers().stream()).toList();
    }

    private static Unit unitOf(Register register, RegisterMap map) {
        return map.findUnit(register.unit())
                .orElseGet(() -> RegisterMap.standardPci().unit(register.unit()));
    }
}
