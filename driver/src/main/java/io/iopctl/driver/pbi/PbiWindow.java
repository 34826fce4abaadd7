package io.iopctl.driver.pbi;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The range of the internal bus that one chip enable claims, and how it drives the peripheral bus.
 *
 * @param size 0 for a window that is off
 * @param codes each setting as the register holds it
 */
public record PbiWindow(int index, long base, long size, Map<Setting, Long> codes) {
    /** The settings that a register holds as a code. */
    public enum Setting {
        BUS_WIDTH,
        ADDRESS_WAIT,
        DATA_WAIT,
        RECOVERY_WAIT
    }

    public PbiWindow {
        codes = Map.copyOf(codes);
    }

    public boolean isOn() {
        return size != 0;
    }

    public boolean contains(long address) {
        return address >= base && address - base < size;
    }

    public long code(Setting setting) {
        return Objects.requireNonNull(codes.get(setting));
    }

    public PbiWindow withRange(long newBase, long newSize) {
        return new PbiWindow(index, newBase, newSize, codes);
    }

    public PbiWindow withCode(Setting setting, long code) {
        Map<Setting, Long> changed = new HashMap<>(codes);
        changed.put(setting, code);
        return new PbiWindow(index, base, size, changed);
    }
}
