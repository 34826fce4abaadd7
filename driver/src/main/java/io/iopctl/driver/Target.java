package io.iopctl.driver;

import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import java.util.List;
import java.util.Optional;

/** What a user names: a register, a field, or an address. Parsing one needs no device. */
public sealed interface Target {
    /**
     * Accepts {@code OISR}, {@code mu.OISR} and {@code OISR.DOORBELL} in any letter case; {@code core.ODR} for the
     * core's view; and {@code cfg:0x44}, {@code bar0:0x30}, {@code bus:0xFFD82480}, {@code sram:0x100}.
     */
    static Target parse(String text, RegisterMap map) {
        return new TargetParser(map).parse(text);
    }

    /**
     * An offset in a region.
     *
     * @param region {@code cfg}, {@code bar0} to {@code bar5}, {@code bus} or {@code sram}
     */
    record Address(String region, long offset) implements Target {
        @Override
        public String toString() {
            return region + ":" + Hex.of(offset);
        }
    }

    /**
     * A register or one of its fields.
     *
     * @param candidates the registers of that name; both ATUs have many, and the board decides between them
     * @param coreView whether to go through the PMMR block, with the core's access rules
     */
    record Named(List<Register> candidates, Optional<String> field, boolean coreView) implements Target {
        /** The register when no board decides: that of the PCI Express ATU. */
        public Register register() {
            return candidates.get(0);
        }

        @Override
        public String toString() {
            return register().name() + field.map(name -> "." + name).orElse("");
        }
    }
}
