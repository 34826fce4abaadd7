package io.iopctl.driver.i2c;

/** The levels of the two wires; true is high. */
public record Lines(boolean scl, boolean sda) {
    public boolean isIdle() {
        return scl && sda;
    }

    /** In words, such as {@code SCL high, SDA low}. */
    public String label() {
        return "SCL " + (scl ? "high" : "low") + ", SDA " + (sda ? "high" : "low");
    }
}
