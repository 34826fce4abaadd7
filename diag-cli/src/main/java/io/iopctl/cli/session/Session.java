package io.iopctl.cli.session;

import io.iopctl.cli.output.Output;
import io.iopctl.driver.Board;
import io.iopctl.driver.BoardOptions;
import io.iopctl.driver.Target;
import io.iopctl.emulator.Emulator;
import io.iopctl.emulator.Violation;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.vfio.Vfio;
import io.iopctl.regmap.Overlay;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of iopctl. The board is opened when a command first asks for it, after its arguments have been checked. */
public final class Session implements AutoCloseable {
    private static final int MOST_VIOLATIONS_SHOWN = 5;

    private final Host host;
    private final GlobalOptions options;
    private final PrintWriter out;
    private final Devices devices;
    private @Nullable List<Overlay> overlays;
    private @Nullable RegisterMap map;
    private @Nullable Board board;
    private @Nullable Emulator emulator;

    public Session(Host host, GlobalOptions options, PrintWriter out) {
        this.host = host;
        this.options = options;
        this.out = out;
        devices = new Devices(host.sysfs());
    }

    public Host host() {
        return host;
    }

    public GlobalOptions options() {
        return options;
    }

    public Output output() {
        return new Output(
                out,
                host.err(),
                options.json(),
                host.terminal() && host.variable("NO_COLOR").isEmpty());
    }

    /** The device that the user named, if any. */
    public Optional<DeviceSpec> namedDevice() {
        return options.device().or(() -> host.variable("IOPCTL_DEVICE")).map(DeviceSpec::parse);
    }

    public DeviceSpec device() {
        return namedDevice().orElseGet(devices::onlyBoard);
    }

    /** The map with the user's overlays, over the stand-in if the device is {@code emu}. */
    public RegisterMap map() {
        if (map == null) {
            map = namedDevice().filter(DeviceSpec.Emulated.class::isInstance).isPresent()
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
        return open(false);
    }

    /** Every function that the device names: a dump may hold many. */
    public List<PciFunction> functionsToInspect() {
        return device() instanceof DeviceSpec.Dump dump
                ? Devices.all(dump)
                : List.of(boardToInspect().function());
    }

    /** Asks before harm can come to real hardware, and only once the safety rules would allow it. */
    public void confirm(Board target, String consequence) {
        target.function().gate().admit();
        if (!target.isEmulated()) {
            confirm("This " + consequence + " on " + target.name() + ".");
        }
    }

    public void confirm(String warning) {
        if (options.yes() || options.dryRun()) {
            return;
        }
        if (!host.terminal()) {
            throw new RefusedException(warning + " Nothing was changed; pass --yes to go ahead");
        }
        host.err().print(warning + " Go ahead? [y/N] ");
        host.err().flush();
        if (!readAnswer().matches("(?i)y(es)?")) {
            throw new RefusedException("nothing was changed");
        }
    }

    @Override
    public void close() {
        try {
            if (board != null) {
                board.close();
            }
        } finally {
            board = null;
            if (emulator != null) {
                reportViolations(emulator.violations());
            }
        }
    }

    /** The emulator is strict, and says what real silicon would have punished. */
    public void reportViolations(List<Violation> violations) {
        violations.stream()
                .limit(MOST_VIOLATIONS_SHOWN)
                .forEach(violation -> output().note("emulator: " + violation.message()));
        if (violations.size() > MOST_VIOLATIONS_SHOWN) {
            output().note("emulator: and " + (violations.size() - MOST_VIOLATIONS_SHOWN) + " more");
        }
    }

    private List<Overlay> overlays() {
        if (overlays == null) {
            overlays = Overlays.read(host, options.overlays());
        }
        return overlays;
    }

    private Board open(boolean preferVfio) {
        if (board == null) {
            BoardOptions settings = BoardOptions.defaults()
                    .map(map())
                    .clock(host.clock())
                    .readOnly(options.readOnly())
                    .force(options.force())
                    .assumeChip(options.assumeChip());
            if (options.dryRun()) {
                settings = settings.dryRun(output().isJson() ? output()::note : output()::progress);
            }
            board = Board.open(openFunction(device(), preferVfio), settings);
        }
        return board;
    }

    private PciFunction openFunction(DeviceSpec spec, boolean preferVfio) {
        if (spec instanceof DeviceSpec.Emulated emulated) {
            emulator = Emulator.open(emulated.options(), map(), host.clock());
            return emulator;
        }
        if (spec instanceof DeviceSpec.Dump dump) {
            return Devices.one(dump);
        }
        DeviceSpec.Live live = (DeviceSpec.Live) spec;
        boolean mayReset = !options.readOnly() && !options.dryRun();
        boolean vfio = live.route() == DeviceSpec.Route.VFIO
                || (live.route() == DeviceSpec.Route.EITHER
                        && preferVfio
                        && mayReset
                        && devices.isBoundToVfio(live.address()));
        if (!vfio) {
            return host.sysfs().open(live.address());
        }
        if (!mayReset) {
            throw new RefusedException("refused to open vfio:" + live.address() + ": VFIO resets the board, which"
                    + " --read-only and --dry-run rule out. Use sysfs:" + live.address());
        }
        if (devices.isBoundToVfio(live.address())) {
            output().note("VFIO resets " + live.address() + " now, and again at exit");
        }
        return Vfio.open(host.sysfs(), live.address());
    }

    /** Polls rather than blocks, so that Ctrl-C works at the question. */
    private String readAnswer() {
        StringBuilder answer = new StringBuilder();
        try {
            while (host.in().available() == 0) {
                Deadline.after(Duration.ofMillis(20), Clock.SYSTEM).sleep();
            }
            for (int c = host.in().read(); c >= 0 && c != '\n'; c = host.in().read()) {
                answer.append((char) c);
            }
        } catch (IOException e) {
            throw new DeviceException("cannot read the answer: " + UserFiles.reason(e), e);
        }
        return answer.toString().strip();
    }
}
