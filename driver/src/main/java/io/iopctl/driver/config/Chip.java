package io.iopctl.driver.config;

import io.iopctl.internal.Internal;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.Optional;
import java.util.Set;

/**
 * A function that is taken for a 4138xx, and why.
 *
 * @param emulated whether it has the emulator's subsystem ID, which shows even behind a kernel
 */
public record Chip(HostInterface hostInterface, Evidence evidence, boolean emulated) {
    /** Intel's IDs for the family's ATUs, and cards whose silicon was published. 9005:0285 is on other silicon too. */
    private static final Set<String> PCI_EXPRESS_IDS = Set.of("8086:3310", "8086:33c0", "17d3:1680", "1103:4320");

    private static final Set<String> PCI_X_IDS = Set.of("8086:3318", "8086:33c8");

    /** What the recognition rests on. */
    public enum Evidence {
        KNOWN_ID("its vendor and device ID"),
        CAPABILITY_LAYOUT("its capability layout"),
        ASSUMED("--assume-4138xx");

        private final String label;

        Evidence(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }
    }

    /** Firmware sets the IDs (p39), so the capability layout counts too. */
    public static Optional<Chip> recognise(ConfigSpace config) {
        String ids = config.header().ids();
        if (PCI_EXPRESS_IDS.contains(ids) || PCI_X_IDS.contains(ids)) {
            return Optional.of(of(config, Evidence.KNOWN_ID));
        }
        return ChipLayout.match(config).map(unused -> of(config, Evidence.CAPABILITY_LAYOUT));
    }

    /**
     * Takes the user's word where the evidence is missing.
     *
     * @hidden
     */
    @Internal
    public static Chip assume(ConfigSpace config) {
        return recognise(config).orElseGet(() -> of(config, Evidence.ASSUMED));
    }

    private static Chip of(ConfigSpace config, Evidence evidence) {
        Header header = config.header();
        boolean pciX = config.capability("cap_exp").isEmpty()
                && (config.capability("cap_pcix").isPresent() || PCI_X_IDS.contains(header.ids()));
        Unit marks = RegisterMap.chip().unit("map");
        boolean emulated = header.subsystemVendor()
                        == marks.constant("EMULATOR_SUBSYSTEM_VENDOR").value()
                && header.subsystem() == marks.constant("EMULATOR_SUBSYSTEM").value();
        return new Chip(pciX ? HostInterface.PCI_X : HostInterface.PCI_EXPRESS, evidence, emulated);
    }
}
