package io.iopctl.driver.smcu;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.driver.sc.Bridge;
import io.iopctl.driver.sram.Sram;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.Internal;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Fact;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Unit;
import io.iopctl.regmap.UnknownFactsException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;

/**
 * The ECC of the SRAM (p511 to p544). Its offsets must come from an overlay, and every operation checks for them before
 * its first access.
 */
public final class SramController {
    private final Pmmr pmmr;
    private final Bridge bridge;
    private final Sram sram;
    private final Unit unit;
    private final Register control;
    private final Register log;
    private final Register logAddress;
    private final Register test;
    private final Register status;

    /**
     * How reads are treated. Writes store check bits whatever this says (p527).
     *
     * @param reportSingle whether single-bit errors are logged, which also interrupts the core
     * @param reportMulti the same for uncorrectable ones, which abort the read either way
     */
    public record Settings(boolean check, boolean correct, boolean reportSingle, boolean reportMulti) {
        public static final Settings ON = new Settings(true, true, true, true);
        public static final Settings OFF = new Settings(false, false, false, false);
    }

    /** @hidden */
    @Internal
    public SramController(Pmmr pmmr, Bridge bridge, Sram sram) {
        this.pmmr = pmmr;
        this.bridge = bridge;
        this.sram = sram;
        unit = pmmr.unit("smcu");
        control = unit.register("SECR");
        log = unit.register("SELOGR");
        logAddress = unit.register("SEAR");
        test = unit.register("SECTST");
        status = unit.register("SMCISR");
    }

    /**
     * Checks, without any access, for the facts that the operations need.
     *
     * @hidden
     */
    @Internal
    public void requireKnown() {
        List<Fact> facts = new ArrayList<>();
        for (Register register : List.of(control, log, logAddress, test, status)) {
            facts.add(register);
            facts.addAll(register.fields());
        }
        facts.add(unit.constant("BEHIND_BRIDGE"));
        UnknownFactsException.require("the SRAM's ECC", facts);
    }

    public Syndromes syndromes() {
        return new Syndromes(unit);
    }

    public Settings settings() {
        long value = read(control);
        return new Settings(
                control.field("ECC_ENABLE").isSet(value),
                control.field("CORRECT_ENABLE").isSet(value),
                control.field("SINGLE_REPORT").isSet(value),
                control.field("MULTI_REPORT").isSet(value));
    }

    public void configure(Settings settings) {
        long value = read(control);
        value = control.field("ECC_ENABLE").insert(value, settings.check() ? 1 : 0);
        value = control.field("CORRECT_ENABLE").insert(value, settings.correct() ? 1 : 0);
        value = control.field("SINGLE_REPORT").insert(value, settings.reportSingle() ? 1 : 0);
        value = control.field("MULTI_REPORT").insert(value, settings.reportMulti() ? 1 : 0);
        write(control, value);
    }

    /** The one error that is held. Later ones go unlogged until it is cleared (p533). */
    public Optional<EccError> loggedError() {
        long flags = read(status);
        if (!status.field("ECC_ERROR").isSet(flags)) {
            return Optional.empty();
        }
        long entry = read(log);
        long address = read(logAddress) & logAddress.field("ADDRESS").mask();
        boolean multiBit = log.field("MULTI_BIT").isSet(entry);
        int syndrome = (int) log.field("SYNDROME").extract(entry);
        return Optional.of(new EccError(
                address % sram.size(),
                multiBit,
                syndrome,
                (int) log.field("REQUESTER").extract(entry),
                multiBit ? OptionalInt.empty() : syndromes().dataBit(syndrome),
                multiBit ? OptionalInt.empty() : syndromes().checkBit(syndrome)));
    }

    /** Whether a port of the controller has seen bad parity (p534). */
    public boolean hasParityError() {
        long flags = read(status);
        return status.field("PARITY_ERROR").isSet(flags);
    }

    public void clearLog() {
        write(status, status.field("ECC_ERROR").mask());
    }

    /** The mask that spoils every write. It is 0 unless someone poked it, or was killed while injecting. */
    public int injectionMask() {
        long value = read(test);
        return (int) test.field("MASK").extract(value);
    }

    public void stopInjecting() {
        write(test, 0);
    }

    /**
     * Writes a word with the check bits of {@code mask} wrong. Any write by firmware in that moment is spoilt as well
     * (p541). The injection is switched off again whatever happens.
     */
    public void inject(long offset, int value, int mask) {
        syndromes().checkMask(mask);
        requireKnown();
        Region words = sram.region();
        words.checkAccess(offset, Width.DWORD);
        long placed = test.field("MASK").place(mask);
        pmmr.gate().admit();
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(this::stopInjecting);
            write(test, placed);
            injectionMask(); // Each read makes sure that the posted write before it has arrived.
            words.write32(offset, value);
            injectionMask();
        }
    }

    /** Makes one bit of a word wrong, as a particle would: correction gives {@code value} back. */
    public void injectFlip(long offset, int value, int bit) {
        int syndrome = syndromes().ofDataBit(bit);
        inject(offset, value ^ (1 << bit), syndrome);
    }

    /**
     * Reads a range and rewrites each word that has a single-bit error (p526). The settings are put back, and the log
     * ends up empty.
     *
     * @return the errors found; those of more than one bit are still there
     */
    public List<EccError> scrub(long offset, long length) {
        sram.checkWords(offset, length);
        requireKnown();
        pmmr.gate().admitForReal("scrub the SRAM");
        Settings before = settings();
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(() -> configure(before));
            stopInjecting();
            configure(Settings.ON);
            if (!settings().equals(Settings.ON)) {
                throw new DeviceException("cannot scrub: SECR does not keep the settings that turn correction on, so"
                        + " wrong data would be written back. The SRAM is unchanged; check the overlay");
            }
            clearLog();
            return new Scrubber(this, sram.region()).run(offset, offset + length);
        }
    }

    private long read(Register register) {
        return reach(register, () -> pmmr.read(register));
    }

    private void write(Register register, long value) {
        reach(register, () -> {
            pmmr.write(register, value);
            return value;
        });
    }

    private long reach(Register register, Supplier<Long> access) {
        requireKnown();
        return unit.constant("BEHIND_BRIDGE").value() == 0 ? access.get() : bridge.whileAimedAt(register, access);
    }
}
