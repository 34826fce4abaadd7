package io.iopctl.driver.sgpio;

/**
 * What one output of a drive carries.
 *
 * @param jog whether a signal that has been low for about 4 s is forced high for 250 ms (p467)
 */
public record Signal(Source source, boolean inverted, boolean jog) {
    public static final Signal HIGH = new Signal(Source.HIGH, false, false);
    public static final Signal LOW = new Signal(Source.HIGH, true, false);

    /** Where the signal comes from (p463). */
    public enum Source {
        HIGH,
        /** The protocol engine's activity or status. */
        ENGINE,
        BLINK_A,
        BLINK_B
    }
}
