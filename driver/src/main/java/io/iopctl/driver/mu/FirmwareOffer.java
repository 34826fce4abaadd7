package io.iopctl.driver.mu;

import java.util.OptionalInt;

/**
 * What firmware says it serves, in answer to the handshake of firmware-protocol.md.
 *
 * @param ringOffset where its ring is in the SRAM, if it has one
 */
public record FirmwareOffer(int version, boolean hardwareQueues, OptionalInt ringOffset) {
    static final int HELLO = 0x494F503F;
    static final int WELCOME = 0x494F5021;

    private static final int VERSION_SHIFT = 24;
    private static final int HARDWARE_QUEUES = 1 << 23;
    private static final int RING = 1 << 22;
    private static final int RING_OFFSET = (1 << 20) - 1;

    static FirmwareOffer decode(int word) {
        return new FirmwareOffer(
                word >>> VERSION_SHIFT,
                (word & HARDWARE_QUEUES) != 0,
                (word & RING) != 0 ? OptionalInt.of(word & RING_OFFSET) : OptionalInt.empty());
    }
}
