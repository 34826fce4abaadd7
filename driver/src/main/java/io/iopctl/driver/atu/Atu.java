package io.iopctl.driver.atu;

import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.config.HostInterface;
import io.iopctl.driver.internal.GuardedFunction;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.driver.internal.Slice;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Bar;
import io.iopctl.pci.Region;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * The ATU that faces the host, PCI Express or PCI-X. To change a window, read it, change the copy and pass it to
 * {@code program}. Registers past the end of configuration space are reached over the internal bus.
 */
public final class Atu {
    private static final int OUTBOUND_COUNT = 4;

    private final GuardedFunction function;
    private final ConfigSpace config;
    private final InternalBus bus;
    private final Unit unit;
    private final Region pmmrView;
    private final long configReach;
    private final WindowRules rules;

    /** @hidden */
    @Internal
    public Atu(GuardedFunction function, ConfigSpace config, InternalBus bus, RegisterMap map, HostInterface host) {
        this.function = function;
        this.config = config;
        this.bus = bus;
        unit = map.unit(host.atuUnit());
        Unit addresses = map.unit("map");
        long base = addresses.constant("PMMR_BASE").value()
                + addresses.constant("HOST_ATU").value();
        pmmrView = new Slice("atu", bus, base, addresses.constant("ATU_SIZE").value());
        // Configuration cycles reach only the first 256 bytes of the PCI-X ATU (p143).
        long legacySize =
                RegisterMap.standardPci().unit("pci").constant("LEGACY_SIZE").value();
        configReach = host == HostInterface.PCI_X
                ? legacySize
                : Math.max(legacySize, config.region().size());
        rules = new WindowRules(bus.size(), new AddressMap(map));
    }

    /**
     * Ties a register of this ATU to configuration space if that reaches it, else to the internal bus.
     *
     * @hidden
     */
    @Internal
    public RegisterHandle handle(Register register) {
        return register.offset() < configReach ? config.handle(register) : coreHandle(register);
    }

    /**
     * Ties a register of this ATU to the internal bus, where the core's access rules hold.
     *
     * @hidden
     */
    @Internal
    public RegisterHandle coreHandle(Register register) {
        return new RegisterHandle(register, pmmrView, register.offset(), Side.CORE);
    }

    /** The numbers of the inbound windows: 0 to 2, and 3 on PCI-X. */
    public List<Integer> inboundIndexes() {
        int count =
                unit.findRegister("IABAR" + HostWindows.COUNT).isPresent() ? HostWindows.COUNT + 1 : HostWindows.COUNT;
        return IntStream.range(0, count).boxed().toList();
    }

    /** An inbound window, or {@link InboundWindow#ROM}, as it is set when not borrowed. */
    public InboundWindow inbound(int index) {
        InboundRegisters registers = inboundRegisters(index);
        bus.returnWindow();
        return registers.read();
    }

    /** The windows that configuration cycles reach: 0 to 2, and the ROM's. Reading them borrows nothing. */
    public List<InboundWindow> hostWindows() {
        return IntStream.concat(IntStream.range(0, HostWindows.COUNT), IntStream.of(InboundWindow.ROM))
                .mapToObj(this::inbound)
                .toList();
    }

    /** The BAR through which the host reaches an inbound window, if it enumerated one. */
    public Optional<Bar> barOf(InboundWindow window) {
        return isEnumerated(window) ? bus.windows().bar(window.index()) : Optional.empty();
    }

    /** An outbound memory window, or {@link OutboundWindow#IO}. */
    public OutboundWindow outbound(int index) {
        return outboundRegisters(index).read();
    }

    /** The four memory windows, then the I/O window. */
    public List<OutboundWindow> outboundWindows() {
        return IntStream.concat(IntStream.range(0, OUTBOUND_COUNT), IntStream.of(OutboundWindow.IO))
                .mapToObj(this::outbound)
                .toList();
    }

    /** Whether outbound translation is on as a whole. */
    public boolean isOutboundEnabled() {
        RegisterHandle control = handle("ATUCR");
        return control.read(outboundSwitch(control)) != 0;
    }

    public void setOutboundEnabled(boolean enable) {
        RegisterHandle control = handle("ATUCR");
        control.write(outboundSwitch(control), enable ? 1 : 0);
        verify("ATUCR", () -> isOutboundEnabled() == enable);
    }

    /**
     * Checks, writes and reads back an inbound or ROM window.
     *
     * @throws WindowsLockedException if the board did not keep the setting
     */
    public void program(InboundWindow wanted) {
        InboundRegisters registers = inboundRegisters(wanted.index());
        InboundWindow old = inbound(wanted.index());
        rules.check(wanted, registers, hostWindows());
        checkHostIsSafe(old, wanted);
        InboundRegisters.Setting from = registers.setting();
        registers.write(from, registers.encode(from, wanted));
        if (wanted.pciBase() != old.pciBase()) {
            registers.writeBase(wanted.pciBase());
        }
        if (wanted.index() == InboundWindow.ROM && wanted.enabled() != old.enabled()) {
            registers.writeRomEnable(wanted.enabled());
        }
        // The base follows the limit (p318), and under VFIO it is virtual, so it proves nothing.
        verify(
                wanted.name(),
                () -> registers.read().withPciBase(wanted.pciBase()).equals(wanted));
    }

    /**
     * Checks, writes and reads back an outbound window.
     *
     * @throws WindowsLockedException if the board did not keep the setting
     */
    public void program(OutboundWindow wanted) {
        OutboundRegisters registers = outboundRegisters(wanted.index());
        rules.check(wanted, outboundWindows());
        registers.write(wanted);
        verify(wanted.name(), () -> registers.read().equals(wanted));
    }

    private void checkHostIsSafe(InboundWindow old, InboundWindow wanted) {
        if (wanted.index() >= HostWindows.COUNT) {
            return;
        }
        if (wanted.pciBase() != old.pciBase()) {
            throw new BadInputException("the PCI base of " + wanted.name() + " belongs to the host's kernel");
        }
        if (isEnumerated(wanted) && !wanted.equals(old) && bus.windows().isNeededByMsix(wanted.index())) {
            throw new RefusedException("refused to change " + wanted.name() + " of " + function.name()
                    + " while MSI-X is on: it shows the MSI-X table");
        }
        long assigned = Math.max(old.size(), barOf(wanted).map(Bar::size).orElse(0L));
        Register command = RegisterMap.standardPci().unit("pci").register("COMMAND");
        boolean decoding = config.handle(command).read(command.field(wanted.io() ? "IO_ENABLE" : "MEMORY_ENABLE")) != 0;
        if (wanted.size() > assigned
                && wanted.enabled()
                && decoding
                && !function.gate().isForced()) {
            throw new RefusedException("refused to grow " + wanted.name() + " of " + function.name() + " past the "
                    + Numbers.size(assigned) + " that the host set aside: it would claim other devices' addresses."
                    + " Turn decoding off in COMMAND first, and remove and rescan the device afterwards");
        }
    }

    private void verify(String what, BooleanSupplier held) {
        if (!function.gate().isDryRun() && !held.getAsBoolean()) {
            throw new WindowsLockedException(function.name(), what);
        }
    }

    private InboundRegisters inboundRegisters(int index) {
        if (index != InboundWindow.ROM && !inboundIndexes().contains(index)) {
            throw new BadInputException("there is no inbound window " + index + "; this ATU has " + inboundIndexes());
        }
        return new InboundRegisters(index, this::handle);
    }

    private OutboundRegisters outboundRegisters(int index) {
        if (index < OutboundWindow.IO || index >= OUTBOUND_COUNT) {
            throw new BadInputException(
                    "there is no outbound window " + index + "; they go from 0 to " + (OUTBOUND_COUNT - 1));
        }
        return new OutboundRegisters(index, this::handle);
    }

    private RegisterHandle handle(String name) {
        return handle(unit.register(name));
    }

    private static boolean isEnumerated(InboundWindow window) {
        return window.index() >= 0 && window.index() < HostWindows.COUNT;
    }

    private static Field outboundSwitch(RegisterHandle control) {
        return AtuFields.firstOf(control, "OUTBOUND_ENABLE", "OUTBOUND_EN");
    }
}
