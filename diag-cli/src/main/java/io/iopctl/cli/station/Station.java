package io.iopctl.cli.station;

import io.iopctl.cli.output.Output;
import io.iopctl.cli.report.JsonRecord;
import io.iopctl.cli.report.RunRecord;
import io.iopctl.cli.selftest.Outcome;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.ReaderGoneException;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.config.Chip;
import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.IopException;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.sysfs.Sysfs;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Runs a job on the chosen boards, and turns the records into console output and an exit code. */
public final class Station {
    private final Session session;
    private final StationOptions options;
    private final Function<Session, Job> jobs;

    /** Each board gets a job of its own, made for its session. */
    public Station(Session session, StationOptions options, Function<Session, Job> jobs) {
        this.session = session;
        this.options = options;
        this.jobs = jobs;
    }

    /**
     * Returns the exit code.
     *
     * @param named every {@code -d} of the command line, with repeats
     */
    public int run(List<String> named) {
        if (options.all && !named.isEmpty()) {
            throw new BadInputException("give --all or -d, not both");
        }
        List<String> devices = options.all ? recognisedBoards() : withoutRepeats(named);
        if (options.all || devices.size() > 1) {
            return exitCode(new ParallelRun(session, options, jobs, devices).run());
        }
        Output output = session.output();
        ResultLines lines = new ResultLines(output);
        String device = devices.stream()
                .findFirst()
                .or(() -> session.host().variable("IOPCTL_DEVICE"))
                .orElse("no device");
        RunRecord run = new BoardRun(session, jobs.apply(session), options, device, "").run((result, round) -> {
            if (BoardRun.isFailureToOpen(result)) {
                output.note(result.message());
            } else {
                progress(output, lines.of(result, round));
            }
        });
        output.report(() -> JsonRecord.of(run), () -> List.of("", lines.of(run)));
        return exitCode(run.verdict());
    }

    /** When nobody reads any more, the run ends as on Ctrl-C: with its teardown and its record. */
    static void progress(Output output, String line) {
        try {
            output.progress(line);
        } catch (ReaderGoneException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static int exitCode(Outcome verdict) {
        return switch (verdict) {
            case PASS -> ExitCode.OK;
            case FAIL -> ExitCode.FAILED;
            case ABORT -> ExitCode.INTERRUPTED;
            case ERROR, SKIP -> ExitCode.ERROR;
        };
    }

    /** Each {@code emu} without a folder is a new board. Any other device is one board, however it is spelt. */
    private static List<String> withoutRepeats(List<String> named) {
        Set<Object> seen = new HashSet<>();
        List<String> devices = new ArrayList<>();
        for (String device : named) {
            DeviceSpec spec = DeviceSpec.parse(device);
            boolean fresh = spec instanceof DeviceSpec.Emulated && !isKeptInFolder(device);
            if (fresh || seen.add(spec instanceof DeviceSpec.Live live ? live.address() : device)) {
                devices.add(device);
            } else if (!devices.contains(device)) {
                throw new BadInputException(device + " is named twice");
            }
        }
        return devices;
    }

    static boolean isKeptInFolder(String emulatedDevice) {
        return emulatedDevice.matches("(?is).*[:,]\\s*dir\\s*=.*");
    }

    private List<String> recognisedBoards() {
        Sysfs sysfs = session.host().sysfs();
        List<String> boards = sysfs.functions().stream()
                .filter(address -> isRecognised(sysfs, address))
                .map(PciAddress::toString)
                .toList();
        if (boards.isEmpty()) {
            throw new DeviceException("--all found no 4138xx board; 'iopctl list --all' shows every function");
        }
        return boards;
    }

    private boolean isRecognised(Sysfs sysfs, PciAddress address) {
        try (PciFunction function = sysfs.open(address)) {
            return Chip.recognise(new ConfigSpace(function.config())).isPresent();
        } catch (IopException e) {
            session.output().note("--all leaves out " + address + ": " + e.getMessage());
            return false;
        }
    }
}
