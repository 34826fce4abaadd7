package io.iopctl.driver.smcu;

import io.iopctl.internal.text.Hex;
import java.util.OptionalInt;

/**
 * The error in the SRAM controller's log.
 *
 * @param offset of the word in the SRAM
 * @param requester who made the access; the codes are not known
 * @param dataBit the bit that flipped, if the syndrome is known to be a data bit's
 * @param checkBit the bit that flipped, if it is one of the code's own
 */
public record EccError(
        long offset, boolean multiBit, int syndrome, int requester, OptionalInt dataBit, OptionalInt checkBit) {

    /** In words. */
    public String label() {
        return (multiBit ? "uncorrectable" : "single-bit") + " error at sram:" + Hex.of(offset) + ", " + culprit()
                + " (syndrome " + Hex.of(syndrome, 2) + ", requester " + Hex.of(requester, 2) + ")";
    }

    private String culprit() {
        if (multiBit) {
            return "two or more bits";
        }
        if (dataBit.isPresent()) {
            return "data bit " + dataBit.getAsInt();
        }
        return checkBit.isPresent() ? "check bit " + checkBit.getAsInt() : "a data bit whose syndrome is not known";
    }
}
