package io.iopctl.cli.command.firmware;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.pbi.Pbi;
import io.iopctl.driver.pbi.PbiWindow;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "pbi", description = "Show and set the peripheral bus's windows and timings.")
final class PbiCommand extends Subcommand implements Runnable {
    PbiCommand(Session session) {
        super(session);
    }

    /** What to change in a window. The rest is kept. */
    static final class Changes {
        @Option(names = "--base", paramLabel = "ADDRESS", description = "On the internal bus; a multiple of the size.")
        private @Nullable Long base;

        @Option(names = "--size", paramLabel = "SIZE", description = "4K to 32M, or 0 for off.")
        private @Nullable Long size;

        @Option(names = "--width", paramLabel = "BITS", description = "8 or 16.")
        private @Nullable Integer width;

        @Option(names = "--address-wait", paramLabel = "N", description = "Wait states from address to data.")
        private @Nullable Integer addressWait;

        @Option(names = "--data-wait", paramLabel = "N", description = "Wait states within a read burst.")
        private @Nullable Integer dataWait;

        @Option(names = "--recovery-wait", paramLabel = "N", description = "Wait states after an access.")
        private @Nullable Integer recoveryWait;

        private Optional<Integer> amount(PbiWindow.Setting setting) {
            return Optional.ofNullable(
                    switch (setting) {
                        case BUS_WIDTH -> width;
                        case ADDRESS_WAIT -> addressWait;
                        case DATA_WAIT -> dataWait;
                        case RECOVERY_WAIT -> recoveryWait;
                    });
        }

        private boolean isEmpty() {
            return Stream.of(base, size, width, addressWait, dataWait, recoveryWait)
                    .allMatch(Objects::isNull);
        }

        /** Refuses a bad amount before the first access. */
        private PbiWindow appliedTo(int index, Pbi pbi) {
            Map<PbiWindow.Setting, Long> codes = new EnumMap<>(PbiWindow.Setting.class);
            for (PbiWindow.Setting setting : PbiWindow.Setting.values()) {
                amount(setting).ifPresent(amount -> codes.put(setting, pbi.code(index, setting, amount)));
            }
            PbiWindow old = pbi.window(index);
            old.codes().forEach(codes::putIfAbsent);
            return new PbiWindow(
                    index,
                    Objects.requireNonNullElse(base, old.base()),
                    Objects.requireNonNullElse(size, old.size()),
                    codes);
        }
    }

    @Override
    public void run() {
        show();
    }

    @Command(name = "show", description = "Show both windows. This is the default.")
    void show() {
        Pbi pbi = session.boardToInspect().pbi();
        boolean enabled = pbi.isEnabled();
        List<PbiWindow> windows =
                IntStream.range(0, Pbi.WINDOWS).mapToObj(pbi::window).toList();
        Table table = new Table().row("WINDOW", "BASE", "SIZE", "WIDTH", "ADDRESS WAIT", "DATA WAIT", "RECOVERY WAIT");
        windows.forEach(window -> table.row(cells(pbi, window)));
        output().report(
                        () -> Json.object()
                                .put("enabled", enabled)
                                .put(
                                        "windows",
                                        windows.stream()
                                                .map(window -> json(pbi, window))
                                                .toList()),
                        table::lines);
        if (!enabled) {
            output().note("the PBI is off (PBCR.ENABLE is 0), so neither window answers");
        }
    }

    @Command(
            name = "set",
            description = "Change a window, and read it back.",
            footer = {"", "Example:", "  iopctl pbi set 0 --base 0xF0000000 --size 8M --address-wait 20"})
    void set(
            @Parameters(paramLabel = "WINDOW", description = "0, the flash, or 1.") String which,
            @Mixin Changes changes) {
        int index = Numbers.parse("the window", which, 0, Pbi.WINDOWS - 1);
        if (changes.isEmpty()) {
            throw new BadInputException("say what to change, as in --size 8M; 'iopctl pbi set --help' has the rest");
        }
        Board board = session.board();
        Pbi pbi = board.pbi();
        PbiWindow wanted = changes.appliedTo(index, pbi);
        session.confirm(board, "changes PBI window " + index + ", which can crash a core that is using it");
        pbi.program(wanted);
        output().done(json(pbi, wanted));
    }

    private static Object[] cells(Pbi pbi, PbiWindow window) {
        Stream<String> range = Stream.of(
                Integer.toString(window.index()),
                Hex.of(window.base(), 8),
                window.isOn() ? Numbers.size(window.size()) : "off");
        Stream<String> settings = Stream.of(PbiWindow.Setting.values())
                .map(setting -> amount(pbi, window, setting)
                        .map(String::valueOf)
                        .orElse("? (code " + window.code(setting) + ")"));
        return Stream.concat(range, settings).toArray();
    }

    private static Json json(Pbi pbi, PbiWindow window) {
        return Json.object()
                .put("window", window.index())
                .hex("base", window.base())
                .put("size", window.size())
                .put("width", amount(pbi, window, PbiWindow.Setting.BUS_WIDTH))
                .put("addressWait", amount(pbi, window, PbiWindow.Setting.ADDRESS_WAIT))
                .put("dataWait", amount(pbi, window, PbiWindow.Setting.DATA_WAIT))
                .put("recoveryWait", amount(pbi, window, PbiWindow.Setting.RECOVERY_WAIT));
    }

    private static Optional<Integer> amount(Pbi pbi, PbiWindow window, PbiWindow.Setting setting) {
        return pbi.amount(window, setting).stream().boxed().findFirst();
    }
}
