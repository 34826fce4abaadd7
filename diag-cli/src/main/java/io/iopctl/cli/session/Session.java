package io.iopctl.cli.session;

import io.iopctl.cli.output.Output;
import io.iopctl.driver.Board;
import io.iopctl.driver.BoardOptions;
import io.iopctl.driver.Target;
import io.iopctl.emulator.Emulator;
import io.iopctl.emulator.Violation;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.Cleanup;
import io.iopctl.pci.PciFunction;
import io.iopctl.regmap.Overlay;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The work on one device. The board is opened when a command first asks for it, after its arguments have been checked,
 * and stays open for later commands of a REPL or a script.
 */
public final class Session implements AutoCloseable {
    private final Host host;
    private final PrintWriter out;
    private final Devices devices;
    private final WriteHistory writes = new WriteHistory();
    private final SharedTerminal terminal = new SharedTerminal();
    private GlobalOptions options;
    private Optional<Consumer<Object>> capture = Optional.empty();
    private boolean lasting;
    private boolean traced;
    private @Nullable List<Overlay> overlays;
    private @Nullable RegisterMap map;
    private @Nullable Connection connection;

    public Session(Host host, GlobalOptions options, PrintWriter out) {
        this.host = host;
        this.options = options;
        this.out = out;
        devices = new Devices(host.sysfs());
    }

    /** A session of its own for another board, with the same options. */
    public Session forDevice(String device, Host surroundings, PrintWriter output) {
        if (options.trace().isPresent() && options.devices().size() > 1) {
            throw new BadInputException("a trace holds one board, so --trace takes one device");
        }
        return new Session(surroundings, options.withDevice(device), output);
    }

    public Host host() {
        return host;
    }

    /** The session's options, with those of the running line. */
    public GlobalOptions options() {
        return options;
    }

    /** Standard output. Commands use {@link #output()}. */
    public PrintWriter out() {
        return out;
    }

    public Output output() {
        return new Output(
                out,
                host.err(),
                options.json(),
                host.terminal() && host.variable("NO_COLOR").isEmpty(),
                capture);
    }

    public SharedTerminal terminal() {
        return terminal;
    }

    /** The clock for waiting on the board. A trace records it, so that a replay polls as often. */
    public Clock clock() {
        return openBoard().map(Board::clock).orElse(host.clock());
    }

    public WriteHistory writes() {
        return writes;
    }

    /** The device that the user named, if any. */
    public Optional<DeviceSpec> namedDevice() {
        return options.device().or(() -> host.variable("IOPCTL_DEVICE")).map(DeviceSpec::parse);
    }

    public DeviceSpec device() {
        return namedDevice().orElseGet(devices::onlyBoard);
    }

    /** The map with the user's overlays, over the stand-in if the device is {@code emu} or a trace of it. */
    public RegisterMap map() {
        if (map == null) {
            map = namedDevice().filter(DeviceSpec::usesStandIn).isPresent()
                    ? emulatorMap()
                    : Overlays.apply(overlays().stream());
        }
        return map;
    }

    /** The map that an emulated board is built from. */
    public RegisterMap emulatorMap() {
        return Overlays.apply(Stream.concat(Stream.of(Emulator.standIn()), overlays().stream()));
    }

    /** The map without anything that was made up. */
    public RegisterMap factualMap() {
        return Overlays.apply(overlays().stream().filter(overlay -> !overlay.isStandIn()));
    }

    public Target target(String text) {
        return Target.parse(text, map());
    }

    /** The board, through VFIO if it is bound to that. */
    public Board board() {
        return open(true);
    }

    /** The board for a command that only looks. A bare address goes through sysfs, since VFIO would reset it. */
    public Board boardToInspect() {
        return open(lasting);
    }

    /** The board, if a command has opened it. */
    public Optional<Board> openBoard() {
        return Optional.ofNullable(connection).map(Connection::board);
    }

    /** Every function that the device names: a dump may hold many. */
    public List<PciFunction> functionsToInspect() {
        return device() instanceof DeviceSpec.Dump dump
                ? Devices.all(dump)
                : List.of(boardToInspect().function());
    }

    /**
     * Runs one line of a REPL or script with its own options on top of the session's.
     *
     * @param results if present, it gets the result instead of standard output
     */
    public int runLine(GlobalOptions lineOptions, Optional<Consumer<Object>> results, IntSupplier command) {
        lineOptions.checkFitForOneLine();
        GlobalOptions outerOptions = options;
        Optional<Consumer<Object>> outerCapture = capture;
        lasting = true;
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(() -> use(outerOptions, outerCapture));
            cleanup.add(this::rest);
            // A window that an expression borrowed goes back under the rules that it was borrowed by.
            rest();
            use(options.plus(lineOptions), results);
            return command.getAsInt();
        }
    }

    /** Puts a borrowed window back, and reports what the emulator objected to. */
    public void rest() {
        if (connection != null) {
            connection.rest();
        }
    }

    /** Closes the board. The next command that needs it opens it again. */
    public void closeBoard() {
        Connection closing = connection;
        connection = null;
        writes.clear();
        if (closing != null) {
            closing.close();
        }
    }

    /** Closes the board and opens another. If that fails, the session goes back to the device it had. */
    public void switchTo(String device) {
        DeviceSpec.parse(device);
        GlobalOptions before = options;
        closeBoard();
        map = null;
        options = options.withDevice(device);
        try {
            board();
        } catch (RuntimeException e) {
            map = null;
            options = before;
            throw e;
        }
    }

    /** Asks before harm can come to real hardware, and only once the safety rules would allow it. */
    public void confirm(Board target, String consequence) {
        target.gate().admit();
        if (!target.isEmulated() && !(device() instanceof DeviceSpec.Recording)) {
            confirm("This " + consequence + " on " + target.name() + ".");
        }
    }

    public void confirm(String warning) {
        if (!options.dryRun()) {
            confirmEvenInDryRun(warning);
        }
    }

    /** For the one thing that a dry run really does to a board. */
    public void confirmEvenInDryRun(String warning) {
        if (options.yes()) {
            return;
        }
        if (!host.terminal()) {
            throw new RefusedException(warning + " Nothing was changed; pass --yes to go ahead");
        }
        if (!Question.ask(host, warning + " Go ahead? [y/N] ").matches("(?i)y(es)?")) {
            throw new RefusedException("nothing was changed");
        }
    }

    public void reportViolations(List<Violation> violations) {
        Connection.report(violations, output()::note);
    }

    @Override
    public void close() {
        closeBoard();
    }

    private void use(GlobalOptions chosen, Optional<Consumer<Object>> results) {
        options = chosen;
        capture = results;
        openBoard().ifPresent(board -> board.gate().change(options.readOnly(), options.force(), rehearsal()));
    }

    private Optional<Consumer<String>> rehearsal() {
        return options.dryRun()
                ? Optional.of(output().isJson() ? output()::note : output()::progress)
                : Optional.empty();
    }

    private List<Overlay> overlays() {
        if (overlays == null) {
            overlays = Overlays.read(host, options.overlays());
        }
        return overlays;
    }

    private Board open(boolean preferVfio) {
        if (connection == null) {
            BoardOptions settings = BoardOptions.defaults()
                    .map(map())
                    .clock(host.clock())
                    .readOnly(options.readOnly())
                    .force(options.force())
                    .assumeChip(options.assumeChip());
            connection = new Opener(host, options, devices, output()::note)
                    .open(
                            device(),
                            preferVfio,
                            map(),
                            rehearsal().map(settings::dryRun).orElse(settings),
                            options.trace().filter(file -> !traced));
            if (traced && options.trace().isPresent()) {
                output().note("the trace has ended: it holds only the first board that was opened");
            }
            traced = true;
        }
        return connection.board();
    }
}
