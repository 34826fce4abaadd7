package io.iopctl.driver.internal;

import io.iopctl.driver.AbortedAccessException;
import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.config.PowerManagement;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Bar;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Explains a read of all ones: the device is gone, asleep, not decoding, or it aborted the access. */
public final class Liveness {
    private static final Logger LOG = LoggerFactory.getLogger(Liveness.class);

    private final Unit header = RegisterMap.standardPci().unit("pci");
    private final String device;
    private final ConfigSpace config;
    private final List<AbortFlag> abortFlags = new ArrayList<>();
    private boolean warnedOfOldAbort;

    /** A status bit that the device sets when it ends an access with an error. */
    private static final class AbortFlag {
        final RegisterHandle handle;
        final Field field;
        boolean wasSet;

        AbortFlag(RegisterHandle handle, Field field) {
            this.handle = handle;
            this.field = field;
        }

        boolean isSet() {
            return handle.read(field) != 0;
        }
    }

    /** The configuration space must be the back end's own, not a guarded one. */
    Liveness(String device, ConfigSpace config) {
        this.device = device;
        this.config = config;
        Register status = header.register("STATUS");
        watchAbortFlag(config.handle(status), status.field("SIGNALED_TARGET_ABORT"));
    }

    /** Adds a status bit by which this chip reports an aborted access. */
    public void watchAbortFlag(RegisterHandle handle, Field field) {
        abortFlags.add(new AbortFlag(handle, field));
    }

    /** Throws if the device no longer answers configuration reads. */
    public void checkPresent() {
        if (!config.answers()) {
            throw new DeviceException(device + " does not answer: its configuration space reads as all ones. It was"
                    + " removed, lost power or lost its link, and its state is unknown. Check the slot and the power,"
                    + " then rescan the bus");
        }
    }

    /** Checked before a BAR is used, as an access that nobody claims can take the host down. */
    void checkReadyFor(Bar bar) {
        checkDecoding(bar);
        abortFlags.forEach(flag -> flag.wasSet = flag.isSet());
    }

    /** Returns only if all ones is the true value, as far as the device lets anyone tell. */
    void explainAllOnes(Bar bar, long offset) {
        checkDecoding(bar);
        String read = "bar" + bar.index() + ":" + Hex.of(offset) + " of " + device;
        Optional<AbortFlag> fresh = Optional.empty();
        Optional<AbortFlag> old = Optional.empty();
        for (AbortFlag flag : abortFlags) {
            boolean set = flag.isSet();
            if (set && flag.wasSet) {
                old = Optional.of(flag);
            } else if (set) {
                fresh = Optional.of(flag);
            }
            flag.wasSet = set;
        }
        if (fresh.isPresent() || old.isPresent()) {
            // A device that has just gone shows every flag as set.
            checkPresent();
        }
        if (fresh.isPresent()) {
            throw new AbortedAccessException("the read of " + read + " was aborted (" + name(fresh.get()) + " is now"
                    + " set): nothing is at that address, or it is memory with an uncorrectable error, as SRAM has"
                    + " until it is first written");
        }
        if (old.isPresent() && !warnedOfOldAbort) {
            warnedOfOldAbort = true;
            LOG.warn(
                    "{} reads as all ones, which may be an abort: {} was already set. Write 1 to it and read again",
                    read,
                    name(old.get()));
        }
    }

    private void checkDecoding(Bar bar) {
        checkPresent();
        String failure = "cannot use BAR" + bar.index() + " of " + device + ": ";
        Register command = header.register("COMMAND");
        Field enable = command.field(bar.kind() == Bar.Kind.IO ? "IO_ENABLE" : "MEMORY_ENABLE");
        if (config.handle(command).read(enable) == 0) {
            throw new DeviceException(failure + "decoding is off, so reads would give all ones and writes would be"
                    + " lost. Turn it on with 'iopctl poke COMMAND." + enable.name() + " 1'");
        }
        Optional<String> asleep =
                config.powerManagement().filter(power -> !power.isAwake()).map(PowerManagement::state);
        if (asleep.isPresent()) {
            // All ones reads as D3hot too, and the device may have gone since the first look.
            checkPresent();
            throw new DeviceException(failure + "it is asleep in " + asleep.get() + ". Wake it with 'iopctl poke"
                    + " PMCSR.POWER_STATE 0', which may reset it");
        }
    }

    private static String name(AbortFlag flag) {
        return flag.field.register() + "." + flag.field.name();
    }
}
