package io.iopctl.driver.config;

import io.iopctl.internal.text.Hex;
import java.util.Locale;

/**
 * What the first 64 bytes say about a function.
 *
 * @param layout 0 for a device, 1 for a bridge, 2 for a CardBus bridge
 * @param subsystemVendor 0 on a bridge, whose header has no such register
 * @param interruptPin 0 for none, 1 to 4 for INTA to INTD
 */
public record Header(
        int vendor,
        int device,
        int revision,
        int classCode,
        int layout,
        int subsystemVendor,
        int subsystem,
        int command,
        int status,
        int interruptPin) {

    /** The IDs as lspci prints them: {@code 8086:3310}. */
    public String ids() {
        return pair(vendor, device);
    }

    public String subsystemIds() {
        return pair(subsystemVendor, subsystem);
    }

    private static String pair(int first, int second) {
        return (Hex.digits(first, 4) + ":" + Hex.digits(second, 4)).toLowerCase(Locale.ROOT);
    }
}
