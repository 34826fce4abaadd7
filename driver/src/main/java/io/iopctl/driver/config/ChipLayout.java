package io.iopctl.driver.config;

import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import java.util.Optional;

/** Where the 4138xx keeps its capabilities. Firmware chooses the IDs and the links, but cannot move these. */
final class ChipLayout {
    private ChipLayout() {}

    /** The interface whose layout this function has, if it has either. */
    static Optional<HostInterface> match(ConfigSpace config) {
        RegisterMap map = RegisterMap.chip();
        if (config.header().layout() != 0
                || !lists(config, map.unit("msi").register("MSI_CAP_ID"))
                || !lists(config, map.unit("atue").register("PM_CAP_ID"))) {
            return Optional.empty();
        }
        if (lists(config, map.unit("atue").register("PCIE_CAPID"))) {
            return Optional.of(HostInterface.PCI_EXPRESS);
        }
        return lists(config, map.unit("atux").register("PCIX_CAP_ID"))
                ? Optional.of(HostInterface.PCI_X)
                : Optional.empty();
    }

    /**
     * The manual gives MSI-X the ID of the bridge subsystem capability (p435), and one shipping card lists just that.
     */
    static Optional<Capability> misnumberedMsix(ConfigSpace config) {
        Register asPrinted = RegisterMap.chip().unit("msi").register("MSIX_CAP_ID");
        return lists(config, asPrinted) && match(config).isPresent()
                ? config.capabilities().at(asPrinted.offset())
                : Optional.empty();
    }

    private static boolean lists(ConfigSpace config, Register idRegister) {
        return config.capabilities()
                .at(idRegister.offset())
                .filter(found -> found.id() == idRegister.reset().orElseThrow())
                .isPresent();
    }
}
