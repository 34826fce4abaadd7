package io.iopctl.cli.output;

import io.iopctl.driver.config.Msix;
import io.iopctl.internal.text.Hex;

/** The MSI-X capability in one line. */
public final class MsixView {
    private MsixView() {}

    public static String describe(Msix msix) {
        return (msix.enabled() ? "on" : "off") + (msix.allMasked() ? ", all masked, " : ", ") + msix.vectors()
                + " vectors, table at bar" + msix.tableBar() + ":" + Hex.of(msix.tableOffset())
                + ", pending bits at bar" + msix.pendingBar() + ":" + Hex.of(msix.pendingOffset());
    }
}
