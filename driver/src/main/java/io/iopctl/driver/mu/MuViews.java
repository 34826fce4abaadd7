package io.iopctl.driver.mu;

import io.iopctl.driver.atu.AddressMap;
import io.iopctl.driver.atu.InternalBus;
import io.iopctl.driver.internal.GuardedFunction;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.driver.internal.Shortcut;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Unit;
import org.jspecify.annotations.Nullable;

/** The two places where the Messaging Unit answers: the host's view at MUBAR, and the core's in the PMMR block. */
final class MuViews {
    private final GuardedFunction function;
    private final InternalBus bus;
    private final Unit unit;
    private final AddressMap addresses;
    private final long coreView;
    private final Region hostView = new HostView();
    private long hostBase = -1;

    MuViews(GuardedFunction function, InternalBus bus, RegisterMap map) {
        this.function = function;
        this.bus = bus;
        unit = map.unit("mu");
        addresses = new AddressMap(map);
        coreView = unit.constant("CORE_VIEW").value();
    }

    Unit unit() {
        return unit;
    }

    /** The host sees the first registers, the MSI-X table and the pending bits (p408, p410). */
    boolean isInHostView(Register register) {
        long offset = register.offset() - coreView;
        boolean amongFirst =
                offset >= 0 && offset < unit.constant("HOST_REGISTERS").value();
        return amongFirst || (register.offset() >= unit.register("M_MT_MAR0").offset() && offset < hostView.size());
    }

    RegisterHandle host(String name) {
        return host(unit.register(name));
    }

    RegisterHandle host(Register register) {
        return new RegisterHandle(register, hostView, register.offset() - coreView, Side.HOST);
    }

    RegisterHandle core(String name) {
        return core(unit.register(name));
    }

    RegisterHandle core(Register register) {
        return new RegisterHandle(register, bus, addresses.pmmr().start() + register.offset(), Side.CORE);
    }

    /** Firmware can move the host view (p423). Rather than borrow a window to ask, trust one that shows its default. */
    long hostBase() {
        if (hostBase < 0) {
            RegisterHandle low = core("MUBAR");
            RegisterHandle high = core("MUUBAR");
            long byDefault = addresses.messagingUnit().start();
            if (!bus.covers(low.offset())
                    && (bus.covers(byDefault) || function.bars().isEmpty())) {
                hostBase = byDefault;
            } else {
                hostBase = high.read(high.register().field("UPPER_BASE")) << Integer.SIZE
                        | (low.read() & low.register().field("BASE").mask());
            }
        }
        return hostBase;
    }

    /** The host view is looked for again at its next use. */
    void forgetHostBase() {
        hostBase = -1;
    }

    private final class HostView implements Region, Shortcut.Source {
        @Override
        public String name() {
            return "mu";
        }

        @Override
        public long size() {
            return addresses.messagingUnit().size();
        }

        @Override
        public long read(long offset, Width width) {
            return bus.read(hostBase() + offset, width);
        }

        @Override
        public void write(long offset, Width width, long value) {
            bus.write(hostBase() + offset, width, value);
        }

        @Override
        public @Nullable Shortcut shortcutTo(long offset) {
            return bus.shortcutTo(hostBase() + offset);
        }
    }
}
