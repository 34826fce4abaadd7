package io.iopctl.driver.sdma;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;

/**
 * Bytes to move between an array and the SRAM, of any length.
 *
 * @param sramOffset a multiple of 4, like the length: the unit's alignment rules are not known
 * @param byteSwap whether the channel's swap control is on
 */
@SuppressWarnings("ArrayRecordComponent")
public record Transfer(Channel channel, long sramOffset, byte[] data, boolean byteSwap) {
    public Transfer {
        if (sramOffset % Integer.BYTES != 0 || data.length % Integer.BYTES != 0) {
            throw new BadInputException("SDMA moves whole dwords, so its offset (" + Hex.of(sramOffset)
                    + ") and length (" + data.length + ") must be multiples of 4");
        }
    }

    /** Fills the array from the SRAM. */
    public static Transfer fromSram(long sramOffset, byte[] target) {
        return new Transfer(Channel.L2H, sramOffset, target, false);
    }

    public static Transfer toSram(long sramOffset, byte[] source) {
        return new Transfer(Channel.H2L, sramOffset, source, false);
    }

    public Transfer swapped() {
        return new Transfer(channel, sramOffset, data, true);
    }
}
