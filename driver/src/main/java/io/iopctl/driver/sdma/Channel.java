package io.iopctl.driver.sdma;

import java.util.Locale;

/** The two independent channels (p442). */
public enum Channel {
    /** Local to host: reads the SRAM. */
    L2H,
    /** Host to local: writes the SRAM. */
    H2L;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
