package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.Layout;
import java.util.ArrayList;
import java.util.List;

/** What boot code and straps put in configuration space before the host looks. The chip's own defaults are unknown. */
final class Identity {
    private static final int EXPRESS_DEVICE = 0x3310;
    private static final int PCIX_DEVICE = 0x3318;
    private static final int REVISION_C1 = 9;

    /** A co-processor, which no Linux driver binds to by class. */
    private static final int CLASS_CODE = 0x0B_40_00;

    private static final int STANDARD_MSIX_ID = 0x11;
    private static final int PAYLOAD_512 = 2;
    private static final int UNLIMITED = 7;
    private static final int PCIX_133_MHZ = 0xC;

    private final Wiring wiring;
    private final RegisterFile registers;
    private final Layout layout;

    Identity(Wiring wiring, RegisterFile registers) {
        this.wiring = wiring;
        this.registers = registers;
        this.layout = wiring.keys().layout();
    }

    void preset() {
        boolean express = wiring.keys().express();
        registers.get("ATUDID").preset(express ? EXPRESS_DEVICE : PCIX_DEVICE);
        registers.get("ATURID").preset(REVISION_C1);
        registers.get("ATUCCR").preset(CLASS_CODE);
        registers.get("ASVIR").preset((int) wiring.constant("EMULATOR_SUBSYSTEM_VENDOR"));
        registers.get("ASIR").preset((int) wiring.constant("EMULATOR_SUBSYSTEM"));
        registers.get("ATUIPR").preset(1);
        registers.field("ATUBISTR", "BIST_CAPABLE", "CAPABLE").preset(1);
        preset("APMCR", "D1_SUPPORT", 1);
        if (wiring.keys().standardMsixId()) {
            registers.get("MSIX_CAP_ID").preset(STANDARD_MSIX_ID);
        }
        linkCapabilities(express);
        if (express) {
            presetExpress();
        } else {
            presetPcix();
        }
    }

    private void linkCapabilities(boolean express) {
        List<String> chain = new ArrayList<>(List.of("PM_CAP_ID"));
        // One shipping card lists the block under the manual's ID; none lists it as MSI-X.
        if (layout == Layout.BRINGUP || !wiring.keys().standardMsixId()) {
            chain.add("MSIX_CAP_ID");
        }
        chain.add("MSI_CAP_ID");
        chain.addAll(express ? List.of("PCIE_CAPID") : List.of("PCIX_CAP_ID", "HS_CAP_ID"));
        if (layout != Layout.CARD_8K) {
            chain.add("VPD_CAP_ID");
        }
        Reg link = registers.get("ATU_CAP_PTR");
        for (String capability : chain) {
            int offset = registers.get(capability).offset();
            link.preset(offset);
            link = registers.at(offset + 1);
        }
        link.preset(0);
    }

    /** The values are those that shipping cards report. */
    private void presetExpress() {
        preset("PCIE_DCAP", "MAX_PAYLOAD", PAYLOAD_512);
        preset("PCIE_DCAP", "L0S_LATENCY", UNLIMITED);
        preset("PCIE_DCAP", "ROLE_BASED_ERRORS", 1);
        preset("PE_DCTL", "MAX_READ_REQUEST", PAYLOAD_512);
        preset("PE_DCTL", "NO_SNOOP", 1);
        preset("PE_DCTL", "RELAXED_ORDERING", 1);
        preset("PE_LCAP", "ASPM_SUPPORT", 1);
        preset("PE_LCAP", "L0S_EXIT", 1);
        preset("PE_LCAP", "L1_EXIT", UNLIMITED);
        preset("PE_LSTS", "WIDTH", registers.field("PE_LCAP", "MAX_WIDTH").get());
        preset("ERRCOR_MSK", "ADVISORY_NONFATAL", 1);
        preset("PCSR", "END_POINT", 1);
        readOnly("PCSR", "END_POINT", "OUTBOUND_QUEUE_BUSY", "INBOUND_QUEUE_BUSY", "LLRB_BUSY");
        readOnly("PE_LCTL", "RETRAIN", "LINK_DISABLE");
        if (layout == Layout.BRINGUP) {
            preset("ADVERR_CAPID", "NEXT", registers.get("DSN_CAP").offset());
            preset("DSN_CAP", "NEXT", registers.get("PWRBGT_CAPID").offset());
            registers.get("DSN_LDW").preset(1);
            registers.get("DSN_UDW").preset(registers.get("ASIR").get());
        }
    }

    private void presetPcix() {
        preset("ATUSR", "CAPABLE_66MHZ", 1);
        preset("PCIXSR", "CAPABLE_133", 1);
        preset("PCIXSR", "DEVICE_64BIT", 1);
        preset("PCSR", "BUS_MODE", PCIX_133_MHZ);
        readOnly("PCSR", "CENTRAL_RESOURCE", "MODE2", "BUS_64BIT");
    }

    private void preset(String register, String field, int value) {
        registers.field(register, field).preset(value);
    }

    private void readOnly(String register, String... fields) {
        for (String field : fields) {
            registers.field(register, field).readOnly();
        }
    }
}
