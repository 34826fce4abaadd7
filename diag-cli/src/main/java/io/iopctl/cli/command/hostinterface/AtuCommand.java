package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.command.Switch;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.Target;
import io.iopctl.driver.atu.Atu;
import io.iopctl.driver.atu.InboundWindow;
import io.iopctl.driver.atu.OutboundWindow;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "atu", description = "Show and program the address translation windows.")
final class AtuCommand extends Subcommand implements Runnable {
    private static final Pattern WINDOW = Pattern.compile("(in|out)?([0-3])|rom|io");

    AtuCommand(Session session) {
        super(session);
    }

    /** What {@code atu set} changes. Whatever is not given stays as it is. */
    static final class Changes {
        @Option(
                names = {"--target", "--internal"},
                paramLabel = "ADDRESS",
                description = "The window's address on the internal bus.")
        @Nullable
        Long internal;

        @Option(names = "--pci", paramLabel = "ADDRESS", description = "Its PCI address; for outbound windows and in3.")
        @Nullable
        Long pci;

        @Option(names = "--size", paramLabel = "SIZE", description = "A power of two, or 0; for inbound windows.")
        @Nullable
        Long size;

        @Option(names = "--swap", paramLabel = "on|off", description = "Reverse the bytes of each dword.")
        @Nullable
        Switch swap;

        @Option(names = "--enable", paramLabel = "on|off", description = "Whether the window claims accesses.")
        @Nullable
        Switch enable;

        InboundWindow applyTo(InboundWindow old) {
            return old.withTarget(Objects.requireNonNullElse(internal, old.target()))
                    .withPciBase(Objects.requireNonNullElse(pci, old.pciBase()))
                    .withSize(Objects.requireNonNullElse(size, old.size()))
                    .withByteSwap(choice(swap, old.byteSwap()))
                    .withEnabled(choice(enable, old.enabled()));
        }

        OutboundWindow applyTo(OutboundWindow old) {
            if (size != null && size != old.size()) {
                throw new BadInputException("the size of " + old.name() + " is fixed at " + Numbers.size(old.size()));
            }
            return old.withInternalBase(Objects.requireNonNullElse(internal, old.internalBase()))
                    .withPciBase(Objects.requireNonNullElse(pci, old.pciBase()))
                    .withByteSwap(choice(swap, old.byteSwap()))
                    .withEnabled(choice(enable, old.enabled()));
        }

        private static boolean choice(@Nullable Switch given, boolean otherwise) {
            return given == null ? otherwise : given == Switch.ON;
        }
    }

    @Override
    public void run() {
        show();
    }

    @Command(name = "show", description = "List every window. This is the default.")
    void show() {
        AtuView view = view(session.boardToInspect());
        output().report(view::json, view::table);
    }

    @Command(name = "map", description = "Draw host addresses against internal ones.")
    void map() {
        AtuView view = view(session.boardToInspect());
        output().report(view::json, view::drawing);
    }

    @Command(
            name = "translate",
            description = "Follow an address through the windows, either way. Exits with 1 if none has it.")
    int translate(
            @Parameters(paramLabel = "ADDRESS", description = "A PCI address, barN:OFFSET, bus:ADDRESS or sram:OFFSET.")
                    String text) {
        Target.Address given =
                text.contains(":") && !text.toLowerCase(Locale.ROOT).startsWith("pci:")
                        ? (Target.Address) session.target(text)
                        : new Target.Address("pci", Numbers.parse(text.substring(text.indexOf(':') + 1)));
        if (given.region().equals("cfg") || given.region().equals("flash")) {
            throw new BadInputException("give a PCI address, barN:OFFSET, bus:ADDRESS or sram:OFFSET, not " + given);
        }
        Board board = session.boardToInspect();
        AtuView view = view(board);
        List<AtuView.Route> routes = switch (given.region()) {
            case "pci" -> view.routes(given.offset(), false);
            case "bus" -> view.routes(given.offset(), true);
            case "sram" -> view.routes(board.addresses().sram().start() + given.offset(), true);
            default ->
                view.pciAddress(given.region(), given.offset()).stream()
                        .boxed()
                        .flatMap(pci -> view.routes(pci, false).stream())
                        .toList();
        };
        output().report(
                        () -> routes.stream()
                                .map(route -> Json.object()
                                        .put("window", route.window())
                                        .hex("pci", route.pci())
                                        .hex("internal", route.internal())
                                        .put("target", route.target()))
                                .toList(),
                        () -> routes.stream()
                                .map(route -> describe(route, board))
                                .toList());
        if (routes.isEmpty()) {
            output().note("no enabled window has " + given);
        }
        return routes.isEmpty() ? ExitCode.FAILED : ExitCode.OK;
    }

    @Command(
            name = "set",
            description = "Check, program and read back one window.",
            footer = {
                "",
                "Examples:",
                "  iopctl atu set in2 --target 0xFF800000",
                "  iopctl atu set out1 --pci 0x1_0000_0000 --enable on"
            })
    void set(
            @Parameters(paramLabel = "WINDOW", description = "in0 to in3, rom, out0 to out3, or io.") String name,
            @Mixin Changes changes) {
        Matcher window = WINDOW.matcher(name.toLowerCase(Locale.ROOT));
        if (!window.matches()) {
            throw new BadInputException("'" + name + "' is no window: use in0 to in3, rom, out0 to out3, or io");
        }
        if (Stream.of(changes.internal, changes.pci, changes.size, changes.swap, changes.enable)
                .allMatch(Objects::isNull)) {
            throw new BadInputException("say what to change, with --target, --pci, --size, --swap or --enable");
        }
        Board board = session.board();
        Atu atu = board.atu();
        session.confirm(board, "moves a window that its driver and firmware may rely on");
        if ("out".equals(window.group(1)) || window.group().equals("io")) {
            atu.program(changes.applyTo(
                    atu.outbound(window.group(2) == null ? OutboundWindow.IO : Integer.parseInt(window.group(2)))));
        } else {
            atu.program(changes.applyTo(
                    atu.inbound(window.group(2) == null ? InboundWindow.ROM : Integer.parseInt(window.group(2)))));
        }
        output().report(() -> view(board).json(), List::of);
    }

    @Command(name = "outbound", description = "Switch outbound translation as a whole.")
    void outbound(@Parameters(paramLabel = "on|off") Switch state) {
        Board board = session.board();
        session.confirm(board, "changes whether firmware can reach host memory");
        board.atu().setOutboundEnabled(state == Switch.ON);
        output().done(Json.object().put("outboundEnabled", state == Switch.ON));
    }

    private AtuView view(Board board) {
        AtuView view = new AtuView(board);
        view.unreadable().ifPresent(output()::note);
        return view;
    }

    private static String describe(AtuView.Route route, Board board) {
        String area = board.addresses()
                .areaAt(route.internal())
                .map(found -> " (" + found.name() + " + " + Hex.of(route.internal() - found.start()) + ")")
                .orElse("");
        return "pci:" + Hex.of(route.pci())
                + route.target().map(target -> " (" + target + ")").orElse("")
                + (route.inbound() ? " -- " + route.window() + " -> " : " <- " + route.window() + " -- ") + "bus:"
                + Hex.of(route.internal()) + area;
    }
}
