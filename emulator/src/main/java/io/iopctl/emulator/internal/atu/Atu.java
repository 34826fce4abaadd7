package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.HostMemory;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.memory.ExpansionRom;
import io.iopctl.emulator.internal.sc.Arbiter;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Space;
import java.util.ArrayList;
import java.util.List;

/** The ATU's registers: configuration space for the host, and the same block in the PMMR space for the core (p814). */
public final class Atu implements Part, Target {
    private static final int PCIX_CONFIG_BYTES = 0x100;
    private static final int OUTBOUND_WINDOWS = 4;

    private final RegisterFile registers;
    private final Inbound inbound;
    private final Upstream upstream;
    private final PowerState power;
    private final long base;
    private final int size;
    private final int configSize;

    public Atu(Wiring wiring, HostMemory memory, Arbiter arbiter) {
        boolean express = wiring.keys().express();
        base = wiring.constant("PMMR_BASE") + wiring.constant("HOST_ATU");
        size = (int) wiring.constant("ATU_SIZE");
        configSize = express ? size : PCIX_CONFIG_BYTES; // p143
        registers = new RegisterFile(wiring.state(), definitions(wiring.map(), express));
        new Identity(wiring, registers).preset();
        ErrorLog errors = express ? new ExpressErrors(registers) : new PcixErrors(registers);
        inbound = new Inbound(wiring, registers, errors, arbiter);
        upstream = new Upstream(registers, memory, errors);
        power = new PowerState(registers);
        signalFirmwareServices();
        if (express) {
            selectPowerBudget();
        }
        wiring.bus().attach(this);
        for (int n = 0; n < OUTBOUND_WINDOWS; n++) {
            wiring.bus().attach(new OutboundWindow(registers, n, upstream));
        }
        int ids = registers.read(Side.HOST, 0, ALL_LANES);
        int classCode = registers.get("ATUCCR").get();
        wiring.bus().attach(new ExpansionRom(wiring.keys().layout().romSize(), ids, classCode));
    }

    public RegisterFile registers() {
        return registers;
    }

    public Inbound inbound() {
        return inbound;
    }

    public Upstream upstream() {
        return upstream;
    }

    public PowerState power() {
        return power;
    }

    public int configSize() {
        return configSize;
    }

    public int readConfig(int offset, Width width) {
        int lanes = Target.lanes(offset, width.bytes());
        return registers.read(Side.HOST, Target.dwordOf(offset), lanes) >>> Target.shift(offset);
    }

    public void writeConfig(int offset, Width width, int value) {
        int lanes = Target.lanes(offset, width.bytes());
        registers.write(Side.HOST, Target.dwordOf(offset), lanes, value << Target.shift(offset));
    }

    @Override
    public boolean claims(long address) {
        return address >= base && address - base < size;
    }

    @Override
    public int read(long address, int lanes) {
        return registers.read(Side.CORE, address - base, lanes);
    }

    @Override
    public void write(long address, int lanes, int value) {
        registers.write(Side.CORE, address - base, lanes, value);
    }

    @Override
    public void reset(Reset reset) {
        if (reset != Reset.INTERNAL_BUS) {
            registers.reset(reset);
        }
    }

    /** The ATU, its MSI capabilities, and any configuration registers that an overlay adds. */
    private static List<Register> definitions(RegisterMap map, boolean express) {
        List<Register> all = new ArrayList<>(map.unit(express ? "atue" : "atux").registers());
        all.addAll(map.unit("msi").registers());
        for (String name : map.unitNames()) {
            if (!RegisterMap.chip().unitNames().contains(name) && map.unit(name).space() == Space.CONFIG) {
                all.addAll(map.unit(name).registers());
            }
        }
        return all;
    }

    /** VPD and the self-test are firmware's work. The hardware only interrupts the core (p129, p303). */
    private void signalFirmwareServices() {
        Bits vpd = vpdRequest();
        registers.get("VPDAR").onWrite((side, ones) -> {
            if (side == Side.HOST) {
                vpd.raise();
            }
        });
        Bits bist = registers.field("ATUISR", "BIST");
        Bits start = registers.field("ATUBISTR", "START");
        start.register().onWrite((side, ones) -> {
            if (side == Side.HOST && start.isIn(ones)) {
                bist.raise();
            }
        });
    }

    public Bits vpdRequest() {
        return registers.field("ATUISR", "VPD_ADDRESS", "VPD_ADDRESS_WRITTEN");
    }

    /** The data register shows the entry that the host has selected (p368). */
    private void selectPowerBudget() {
        Reg select = registers.get("PWRBGT_DSEL");
        registers
                .get("PWRBGT_DATA")
                .show(stored -> registers
                        .find("PWRBGT_INFO" + select.get())
                        .map(Reg::get)
                        .orElse(0));
    }
}
