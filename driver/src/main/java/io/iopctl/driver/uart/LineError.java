package io.iopctl.driver.uart;

/** What can go wrong with a received character. */
public enum LineError {
    /** Characters were lost because the FIFO was full. */
    OVERRUN("OE"),
    PARITY("PE"),
    FRAMING("FE"),
    BREAK("BI");

    final String statusField;

    LineError(String statusField) {
        this.statusField = statusField;
    }
}
