package io.iopctl.driver.mu;

import io.iopctl.regmap.Register;

/** What the host asks for in IRCSR (p419, p775). */
public enum ResetRequest {
    /** Interrupts the core; the rest is up to firmware. */
    SELECTIVE("SELECTIVE_RESET"),
    /** Asks for a coordinated reset. Whether this bit alone starts one is not known. */
    COORDINATED("COORDINATED_RESET"),
    /** Both bits, as the cards' Linux drivers write them: resets the cores and the internal bus. */
    INTERNAL_BUS("SELECTIVE_RESET", "COORDINATED_RESET");

    private final String first;
    private final String second;

    ResetRequest(String field) {
        this(field, field);
    }

    ResetRequest(String first, String second) {
        this.first = first;
        this.second = second;
    }

    long bits(Register ircsr) {
        return ircsr.field(first).mask() | ircsr.field(second).mask();
    }
}
