package io.iopctl.driver.config;

/**
 * The power management capability.
 *
 * @param state {@code D0}, {@code D1}, {@code D2} or {@code D3hot}
 */
public record PowerManagement(int version, String state, boolean hasD1, boolean hasD2, boolean keepsStateInD3) {
    public boolean isAwake() {
        return state.equals("D0");
    }
}
