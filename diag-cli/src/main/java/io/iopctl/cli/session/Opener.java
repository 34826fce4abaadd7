package io.iopctl.cli.session;

import io.iopctl.driver.Board;
import io.iopctl.driver.BoardOptions;
import io.iopctl.emulator.Emulator;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.trace.Replay;
import io.iopctl.internal.trace.TraceRecorder;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.vfio.Vfio;
import io.iopctl.regmap.RegisterMap;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** Chooses the back end for a device, and puts the trace in front of it. */
final class Opener {
    private final Host host;
    private final GlobalOptions options;
    private final Devices devices;
    private final Consumer<String> notes;

    Opener(Host host, GlobalOptions options, Devices devices, Consumer<String> notes) {
        this.host = host;
        this.options = options;
        this.devices = devices;
        this.notes = notes;
    }

    Connection open(DeviceSpec spec, boolean preferVfio, RegisterMap map, BoardOptions settings, Optional<Path> trace) {
        Optional<Emulator> emulator = Optional.empty();
        BoardOptions chosen = settings;
        Cleanup undo = new Cleanup();
        try {
            // First, so that a trace that cannot be written costs the board no reset.
            Optional<TraceRecorder> recorder = trace.map(file -> startTrace(file, spec));
            recorder.ifPresent(started -> undo.add(started::close));
            PciFunction function;
            if (spec instanceof DeviceSpec.Emulated emulated) {
                emulator = Optional.of(Emulator.open(emulated.options(), map, host.clock()));
                function = emulator.get();
            } else if (spec instanceof DeviceSpec.Recording replay) {
                Replay replayed = Replay.open(replay.file());
                chosen = settings.clock(replayed.clock());
                function = replayed;
            } else {
                function = spec instanceof DeviceSpec.Dump dump
                        ? Devices.one(dump)
                        : live((DeviceSpec.Live) spec, preferVfio);
            }
            undo.add(function::close);
            AccessNames names = new AccessNames();
            if (recorder.isPresent()) {
                function = recorder.get().record(function, names);
                chosen = settings.clock(recorder.get().clock());
            }
            Signals.awaitHandlers();
            Board board = Board.open(function, chosen);
            recorder.ifPresent(unused -> names.learn(board));
            return new Connection(board, emulator, notes);
        } catch (RuntimeException e) {
            throw undo.after(e);
        }
    }

    private TraceRecorder startTrace(Path file, DeviceSpec spec) {
        if (spec instanceof DeviceSpec.Recording) {
            throw new BadInputException("a replay makes no bus access, so --trace has nothing to log");
        }
        if (spec instanceof DeviceSpec.Dump dump
                && dump.file()
                        .toAbsolutePath()
                        .normalize()
                        .equals(file.toAbsolutePath().normalize())) {
            throw new BadInputException("--trace would overwrite " + file + ", which is also the device");
        }
        return TraceRecorder.create(file, host.clock(), spec instanceof DeviceSpec.Live);
    }

    private PciFunction live(DeviceSpec.Live live, boolean preferVfio) {
        boolean mayReset = !options.readOnly() && !options.dryRun();
        boolean bound = devices.isBoundToVfio(live.address());
        boolean vfio = live.route() == DeviceSpec.Route.VFIO
                || (live.route() == DeviceSpec.Route.EITHER && preferVfio && mayReset && bound);
        if (!vfio) {
            return host.sysfs().open(live.address());
        }
        if (!mayReset) {
            throw new RefusedException("refused to open vfio:" + live.address() + ": VFIO resets the board, which"
                    + " --read-only and --dry-run rule out. Use sysfs:" + live.address());
        }
        if (bound) {
            notes.accept("VFIO resets " + live.address() + " now, and again at exit");
        }
        return Vfio.open(host.sysfs(), live.address());
    }
}
