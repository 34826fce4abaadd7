package io.iopctl.firmware.flash;

import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.time.Duration;
import java.util.List;

/**
 * What a chip says about itself.
 *
 * @param commandSet {@code Intel} or {@code AMD}
 * @param regions in address order
 * @param bufferBytes the size of the write buffer; 0 for none
 */
public record FlashChip(
        Wiring wiring,
        String commandSet,
        int manufacturer,
        int device,
        List<EraseRegion> regions,
        int bufferBytes,
        Timing wordProgram,
        Timing bufferProgram,
        Timing blockErase) {
    /** A run of blocks of one size. */
    public record EraseRegion(int blocks, int blockSize) {
        long size() {
            return (long) blocks * blockSize;
        }

        @Override
        public String toString() {
            return blocks + " x " + Numbers.size(blockSize);
        }
    }

    /** How long an operation keeps the chip busy. */
    public record Timing(Duration typical, Duration longest) {}

    public long size() {
        return regions.stream().mapToLong(EraseRegion::size).sum();
    }

    /** The manufacturer's and the device's code, as in {@code 0089:0017}. */
    public String ids() {
        return Hex.digits(manufacturer, 4) + ":" + Hex.digits(device, 4);
    }

    @Override
    public String toString() {
        return Numbers.size(size()) + ", " + commandSet + " command set, " + wiring.label() + ", ID " + ids();
    }
}
