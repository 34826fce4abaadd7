package io.iopctl.cli.session;

import io.iopctl.error.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that every command takes, before or after its name. */
public final class GlobalOptions {
    private final List<Path> overlays = new ArrayList<>();
    private final List<String> devices = new ArrayList<>();
    private @Nullable Path trace;
    private boolean json;
    private boolean readOnly;
    private boolean dryRun;
    private boolean force;
    private boolean yes;
    private boolean assumeChip;
    private boolean verbose;

    // Setters, because picocli would reset a field when the same option follows the command.
    @Option(
            names = {"-d", "--device"},
            paramLabel = "DEVICE",
            scope = ScopeType.INHERIT,
            order = 100,
            description = "ADDR, sysfs:ADDR, vfio:ADDR, dump:FILE[@ADDR], replay:FILE or emu[:KEY=VALUE,...]. Default:"
                    + " IOPCTL_DEVICE, else the only recognised board.")
    public void addDevices(List<String> given) {
        given.stream().filter(device -> !devices.contains(device)).forEach(devices::add);
    }

    @Option(
            names = "--regs",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            order = 101,
            description = "Apply a register overlay. Repeatable.")
    void addOverlays(List<Path> given) {
        given.stream().filter(file -> !overlays.contains(file)).forEach(overlays::add);
    }

    @Option(names = "--json", scope = ScopeType.INHERIT, order = 102, description = "Report as JSON.")
    void setJson(boolean on) {
        json |= on;
    }

    @Option(names = "--read-only", scope = ScopeType.INHERIT, order = 103, description = "Refuse every write.")
    void setReadOnly(boolean on) {
        readOnly |= on;
    }

    @Option(
            names = "--dry-run",
            scope = ScopeType.INHERIT,
            order = 104,
            description = "Print writes instead of making them.")
    void setDryRun(boolean on) {
        dryRun |= on;
    }

    @Option(
            names = "--force",
            scope = ScopeType.INHERIT,
            order = 105,
            description = "Write although a kernel driver is bound, or the register is in doubt.")
    void setForce(boolean on) {
        force |= on;
    }

    @Option(
            names = {"-y", "--yes"},
            scope = ScopeType.INHERIT,
            order = 106,
            description = "Do not ask before destructive steps.")
    void setYes(boolean on) {
        yes |= on;
    }

    @Option(
            names = "--assume-4138xx",
            scope = ScopeType.INHERIT,
            order = 107,
            description = "Treat an unrecognised function as a 4138xx.")
    void setAssumeChip(boolean on) {
        assumeChip |= on;
    }

    @Option(
            names = {"-v", "--verbose"},
            scope = ScopeType.INHERIT,
            order = 108,
            description = "Log each step, and print stack traces.")
    void setVerbose(boolean on) {
        verbose |= on;
    }

    @Option(
            names = "--trace",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            order = 109,
            description = "Log every bus access, each write before it is made.")
    void setTrace(@Nullable Path file) {
        trace = file == null ? trace : file;
    }

    /** These options with those of one line of a REPL or script. A line can only add to them. */
    GlobalOptions plus(GlobalOptions line) {
        GlobalOptions sum = new GlobalOptions();
        for (GlobalOptions each : List.of(this, line)) {
            sum.addDevices(each.devices);
            sum.addOverlays(each.overlays);
            sum.setTrace(each.trace);
            sum.setJson(each.json);
            sum.setReadOnly(each.readOnly);
            sum.setDryRun(each.dryRun);
            sum.setForce(each.force);
            sum.setYes(each.yes);
            sum.setAssumeChip(each.assumeChip);
            sum.setVerbose(each.verbose);
        }
        return sum;
    }

    GlobalOptions withDevice(String device) {
        GlobalOptions changed = plus(this);
        changed.devices.clear();
        changed.devices.add(device);
        return changed;
    }

    /** Refuses the options that choose the board or how it is opened. */
    public void checkFitForOneLine() {
        if (!devices.isEmpty() || !overlays.isEmpty() || trace != null || assumeChip) {
            throw new BadInputException(
                    "-d, --regs, --trace and --assume-4138xx hold for a whole run, so give them when"
                            + " starting iopctl; in the REPL, 'open DEVICE' switches boards");
        }
    }

    /** Every device that was named. */
    public List<String> devices() {
        return List.copyOf(devices);
    }

    Optional<Path> trace() {
        return Optional.ofNullable(trace);
    }

    List<Path> overlays() {
        return overlays;
    }

    Optional<String> device() {
        if (devices.size() > 1) {
            throw new BadInputException("give one device, not " + String.join(" and ", devices));
        }
        return devices.stream().findFirst();
    }

    boolean json() {
        return json;
    }

    public boolean readOnly() {
        return readOnly;
    }

    public boolean dryRun() {
        return dryRun;
    }

    public boolean force() {
        return force;
    }

    boolean yes() {
        return yes;
    }

    public boolean assumeChip() {
        return assumeChip;
    }

    public boolean verbose() {
        return verbose;
    }
}
