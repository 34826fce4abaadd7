package io.iopctl.driver;

import io.iopctl.driver.atu.AddressMap;
import io.iopctl.driver.atu.Atu;
import io.iopctl.driver.atu.InternalBus;
import io.iopctl.driver.config.Chip;
import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.config.HostInterface;
import io.iopctl.driver.core.Cores;
import io.iopctl.driver.gpio.Gpio;
import io.iopctl.driver.i2c.I2c;
import io.iopctl.driver.internal.BusMastering;
import io.iopctl.driver.internal.GuardedFunction;
import io.iopctl.driver.internal.Pmmr;
import io.iopctl.driver.internal.Slice;
import io.iopctl.driver.internal.WriteGate;
import io.iopctl.driver.irq.Interrupts;
import io.iopctl.driver.irq.MsixTable;
import io.iopctl.driver.mu.MessagingUnit;
import io.iopctl.driver.pbi.Pbi;
import io.iopctl.driver.pmon.Pmon;
import io.iopctl.driver.sc.Arbiter;
import io.iopctl.driver.sc.Bridge;
import io.iopctl.driver.sdma.Sdma;
import io.iopctl.driver.sgpio.Sgpio;
import io.iopctl.driver.smcu.SramController;
import io.iopctl.driver.sram.Sram;
import io.iopctl.driver.straps.Straps;
import io.iopctl.driver.uart.Uart;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.Internal;
import io.iopctl.internal.Lazy;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Overlay;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import io.iopctl.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * An open PCI function under the safety rules, and its units if it is a 4138xx.
 *
 * <p>Opening changes nothing, except to put back a window that a killed process had borrowed. Closing undoes what the
 * driver did for its own needs: interrupts, bus mastering, a borrowed window. Use a board from one thread at a time.
 */
public final class Board implements AutoCloseable {
    private final GuardedFunction function;
    private final ConfigSpace config;
    private final RegisterMap map;
    private final Clock clock;
    private final Optional<Chip> chip;
    private final BusMastering busMastering;
    private final Lazy<AddressMap> addresses;
    private final Lazy<InternalBus> bus;
    private final Lazy<Atu> atu;
    private final Lazy<Pmmr> pmmr;
    private final Lazy<Bridge> bridge;
    private final Lazy<Arbiter> arbiter;
    private final Lazy<Sram> sram;
    private final Lazy<MessagingUnit> mu;
    private final Lazy<Interrupts> interrupts;
    private final Lazy<Sdma> sdma;

    private Board(PciFunction backEnd, BoardOptions options) {
        function = new GuardedFunction(
                backEnd, new WriteGate(backEnd, options.readOnly, options.force, options.rehearsal));
        config = new ConfigSpace(function.config());
        map = options.map;
        clock = options.clock;
        function.liveness().checkPresent();
        chip = options.assumeChip ? Optional.of(Chip.assume(config)) : Chip.recognise(config);
        busMastering = new BusMastering(config);
        addresses = new Lazy<>(() -> new AddressMap(map));
        bus = new Lazy<>(() -> new InternalBus(function, config, map, hostInterface()));
        atu = new Lazy<>(() -> new Atu(function, config, bus(), map, hostInterface()));
        pmmr = new Lazy<>(() -> new Pmmr(slice("pmmr", addresses().pmmr()), map, function.gate(), clock));
        bridge = new Lazy<>(() -> new Bridge(pmmr(), bus(), addresses()));
        arbiter = new Lazy<>(() -> new Arbiter(pmmr(), hostInterface()));
        sram = new Lazy<>(() -> new Sram(sramRegion(), this::sdma, this::checkBridge));
        mu = new Lazy<>(() ->
                new MessagingUnit(function, bus(), new CheckedRegion(sramRegion(), this::checkBridge), map, clock));
        interrupts = new Lazy<>(() -> new Interrupts(function, config, bus(), busMastering, mu(), map, clock));
        sdma = new Lazy<>(() -> new Sdma(function, busMastering, bus(), sramRegion(), map, clock));
    }

    /** Takes over a function, and closes it along with the board. */
    public static Board open(PciFunction function) {
        return open(function, BoardOptions.defaults());
    }

    /** Takes over a function, and closes it along with the board, or at once if opening fails. */
    public static Board open(PciFunction function, BoardOptions options) {
        Cleanup cleanup = new Cleanup();
        cleanup.add(function::close);
        try {
            Board board = new Board(function, options);
            cleanup.add(board.function::close);
            board.refuseStandInOnHardware();
            if (board.chip.isPresent()) {
                ChipGuards.install(board, new ConfigSpace(function.config()));
                board.bus().recoverWindow();
            }
            return board;
        } catch (RuntimeException e) {
            throw cleanup.after(e);
        }
    }

    public String name() {
        return function.name();
    }

    /** The function, with the safety rules in front of it. */
    public PciFunction function() {
        return function;
    }

    /** Throws if the board has gone. A write to such a board raises no error by itself. */
    public void checkPresent() {
        function.liveness().checkPresent();
    }

    /** @hidden */
    @Internal
    public GuardedFunction guarded() {
        return function;
    }

    /** @hidden */
    @Internal
    public WriteGate gate() {
        return function.gate();
    }

    public ConfigSpace config() {
        return config;
    }

    public RegisterMap map() {
        return map;
    }

    /** The units of the map that this board has: all but the ATU that faces away from the host. */
    public List<Unit> units() {
        String otherAtu =
                (hostInterface() == HostInterface.PCI_X ? HostInterface.PCI_EXPRESS : HostInterface.PCI_X).atuUnit();
        return map.unitNames().stream()
                .filter(name -> !name.equals(otherAtu))
                .map(map::unit)
                .toList();
    }

    public Clock clock() {
        return clock;
    }

    /** Empty for a function that is not taken for a 4138xx. Its units are then refused. */
    public Optional<Chip> chip() {
        return chip;
    }

    public boolean isEmulated() {
        return chip.filter(Chip::emulated).isPresent();
    }

    /** Which ATU faces the host. Like every unit, it needs a recognised chip. */
    public HostInterface hostInterface() {
        return chip.orElseThrow(() ->
                        new RefusedException(name() + " (" + config.header().ids() + ") is not recognised"
                                + " as a 4138xx, by its IDs or by its capability layout"
                                + config.capabilities().notes().stream()
                                        .map(note -> "; " + note)
                                        .collect(Collectors.joining())
                                + ". If you know that it is one, pass --assume-4138xx"))
                .hostInterface();
    }

    /**
     * Finds a register, field or address by the name that a user would type: {@code OISR.DOORBELL}, {@code bar0:0x30}.
     */
    public Location at(String target) {
        return at(Target.parse(target, map), Width.DWORD);
    }

    /** The width applies to an address; a register has its own. */
    public Location at(Target target, Width width) {
        return new Locator(this).locate(target, width);
    }

    public AddressMap addresses() {
        return addresses.get();
    }

    public InternalBus bus() {
        return bus.get();
    }

    public Atu atu() {
        return atu.get();
    }

    public MessagingUnit mu() {
        return mu.get();
    }

    public Interrupts interrupts() {
        return interrupts.get();
    }

    /** The MSI-X table, of any function that has one. */
    public MsixTable msix() {
        return new MsixTable(function, config, this::returnWindow);
    }

    public Sdma sdma() {
        return sdma.get();
    }

    public Sram sram() {
        return sram.get();
    }

    public SramController sramController() {
        return new SramController(pmmr(), bridge(), sram());
    }

    /** @hidden */
    @Internal
    public Pmmr pmmr() {
        return pmmr.get();
    }

    public Bridge bridge() {
        return bridge.get();
    }

    public Arbiter arbiter() {
        return arbiter.get();
    }

    public Pbi pbi() {
        hostInterface();
        return new Pbi(this, pmmr());
    }

    public Cores cores() {
        return new Cores(this);
    }

    public Gpio gpio() {
        return new Gpio(pmmr());
    }

    public I2c i2c(int number) {
        return new I2c(pmmr(), number);
    }

    public Uart uart(int number) {
        return new Uart(pmmr(), number);
    }

    public Sgpio sgpio(int number) {
        return new Sgpio(pmmr(), number);
    }

    public Pmon pmon() {
        return new Pmon(pmmr());
    }

    /** The straps and clock speeds, if an inbound window shows them as it is. None is borrowed. */
    public Optional<Straps> straps() {
        long block = addresses().pmmr().start();
        boolean shown = Straps.registers(pmmr()).stream().allMatch(register -> bus().covers(block + register.offset()));
        return shown ? Optional.of(Straps.read(pmmr())) : Optional.empty();
    }

    /**
     * Puts a borrowed window back now rather than at close.
     *
     * @hidden
     */
    @Internal
    public void returnWindow() {
        bridge.ifMade(Bridge::forgetCheck);
        bus.ifMade(InternalBus::returnWindow);
    }

    /** Undoes now what the driver keeps up between calls for speed: a borrowed window, and bus mastering for SDMA. */
    public void rest() {
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(this::returnWindow);
            cleanup.add(() -> sdma.ifMade(Sdma::releaseBusMaster));
        }
    }

    @Override
    public void close() {
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(function::close);
            cleanup.add(this::returnWindow);
            cleanup.add(() -> sdma.ifMade(Sdma::close));
            cleanup.add(() -> interrupts.ifMade(Interrupts::close));
        }
    }

    private Region sramRegion() {
        return slice("sram", addresses().sram());
    }

    private Region slice(String name, AddressMap.Area area) {
        return new Slice(name, bus(), area.start(), area.size());
    }

    private void checkBridge() {
        bridge().checkCoversSram();
    }

    private void refuseStandInOnHardware() {
        for (Overlay overlay : map.overlays()) {
            if (overlay.isStandIn() && !isEmulated()) {
                throw new RefusedException(
                        "refused to use " + overlay.name() + " on " + name() + ": its values are made"
                                + " up for the emulator, and this is no emulated board. 'iopctl regs gaps'"
                                + " starts a real overlay");
            }
        }
    }
}
