package io.iopctl.emulator;

import io.iopctl.emulator.internal.host.Kernel;
import io.iopctl.emulator.internal.setup.Setup;
import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.error.BadInputException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Resources;
import io.iopctl.pci.Bar;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.regmap.Overlay;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * An emulated 4138xx board, with the host kernel that a driver expects around it. Any thread may call it.
 *
 * <p>It is strict: a mistake that real silicon would punish has its effect and is listed by {@link #violations()}.
 */
public final class Emulator implements PciFunction {
    private static final PciAddress ADDRESS = new PciAddress(0, 1, 0, 0);
    private static final String STAND_IN_FILE = "stand-in.regs";

    private final Optional<Path> folder;
    private final BoardState state;
    private final Kernel kernel;
    private final EmulatedRegion config;
    private final Map<Integer, EmulatedRegion> bars = new TreeMap<>();

    private Emulator(Setup setup, RegisterMap map, Clock clock) {
        folder = setup.folder();
        state = new BoardState(setup);
        kernel = new Kernel(state, setup.faults(), map, clock);
        config = new EmulatedRegion(state, kernel, null);
        for (Bar bar : kernel.slot().bars()) {
            bars.put(bar.index(), new EmulatedRegion(state, kernel, bar));
        }
    }

    /**
     * Opens a board whose registers are where the map says.
     *
     * @param map the chip's map with {@link #standIn()} applied, and then any overlays of the user's
     * @throws BadInputException if the board's folder is damaged, too new, or holds a different board
     */
    public static Emulator open(EmulatorOptions options, RegisterMap map, Clock clock) {
        return new Emulator(options.setup(), map, clock);
    }

    /** Opens a board with the chip's map, the stand-in values and the system clock. */
    public static Emulator open(String options) {
        return open(EmulatorOptions.parse(options), DefaultMap.MAP, Clock.SYSTEM);
    }

    /** Made-up values for the register facts that the emulator needs and nobody knows. */
    public static Overlay standIn() {
        return Overlay.shipped(STAND_IN_FILE, standInText());
    }

    /** @hidden */
    @Internal
    public static String standInText() {
        return Resources.text(Emulator.class, STAND_IN_FILE);
    }

    /** The driver's mistakes since the board was opened, oldest first. Only the first thousand are kept. */
    public List<Violation> violations() {
        return kernel.slot().violations();
    }

    /** The accesses since the board was opened, or since {@link #resetAccessCounts()}. */
    public AccessCounts accessCounts() {
        return state.locked(() -> new AccessCounts(
                config.reads(),
                config.writes(),
                bars.values().stream().mapToLong(EmulatedRegion::reads).sum(),
                bars.values().stream().mapToLong(EmulatedRegion::writes).sum()));
    }

    /** The flash's work since the board was opened. */
    public FlashCounts flashCounts() {
        return kernel.slot().flashCounts();
    }

    public void resetAccessCounts() {
        state.whileLocked(() -> {
            config.resetCounts();
            bars.values().forEach(EmulatedRegion::resetCounts);
        });
    }

    @Override
    public String name() {
        return "emu";
    }

    @Override
    public PciAddress address() {
        return ADDRESS;
    }

    @Override
    public Region config() {
        return config;
    }

    @Override
    public List<Bar> bars() {
        return kernel.slot().bars();
    }

    @Override
    public Region bar(int index) {
        kernel.checkOpen();
        Region region = bars.get(index);
        if (region == null) {
            List<String> names = bars.values().stream().map(Region::name).toList();
            throw new UnavailableException("emu has no bar" + index + "; it has " + String.join(", ", names));
        }
        return region;
    }

    @Override
    public byte[] readRom() {
        kernel.checkOpen();
        return kernel.slot().readRom();
    }

    @Override
    public Optional<String> kernelDriver() {
        return Optional.empty();
    }

    @Override
    public Optional<Path> runDirectory() {
        return folder.map(path -> path.resolve("run"));
    }

    @Override
    public Optional<String> whyNoDma() {
        return Optional.empty();
    }

    @Override
    public DmaBuffer allocateDma(int size, int addressBits) {
        return kernel.allocateDma(size, addressBits);
    }

    @Override
    public int interruptCount(InterruptMode mode) {
        return kernel.slot().interruptCount(mode);
    }

    @Override
    public InterruptVectors enableInterrupts(InterruptMode mode, int count) {
        return kernel.enableInterrupts(mode, count);
    }

    @Override
    public boolean kernelOwnsMsixTable() {
        return false;
    }

    @Override
    public void reset() {
        kernel.reset();
    }

    @Override
    public void close() {
        kernel.close();
    }

    private static final class DefaultMap {
        static final RegisterMap MAP = RegisterMap.chip().with(standIn());
    }
}
