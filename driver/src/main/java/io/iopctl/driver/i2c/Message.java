package io.iopctl.driver.i2c;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Hex;

/** One part of a transfer: a START, an address, and bytes in one direction. */
public final class Message {
    /** The longest message, as in Linux. */
    public static final int MAX_LENGTH = 8192;

    private static final int LAST_ADDRESS = 0x7F;

    private final int address;
    private final boolean read;
    private final byte[] data;

    private Message(int address, boolean read, byte[] data) {
        this.address = checkAddress(address);
        this.read = read;
        this.data = data;
    }

    public static Message write(int address, byte... data) {
        checkLength(data.length);
        return new Message(address, false, data.clone());
    }

    public static Message read(int address, int length) {
        return new Message(address, true, new byte[checkLength(length)]);
    }

    /**
     * Refuses what is no 7-bit address of a device.
     *
     * @hidden
     */
    @Internal
    public static int checkAddress(int address) {
        if (address == 0) {
            throw new BadInputException("0x00 is the general call, which every device may obey; name one device");
        }
        if (address < 0 || address > LAST_ADDRESS) {
            throw new BadInputException(Hex.of(address) + " is not a 7-bit address. If a data sheet gives it with the"
                    + " read bit, halve it: " + Hex.of(address / 2, 2));
        }
        return address;
    }

    public int address() {
        return address;
    }

    public boolean isRead() {
        return read;
    }

    public int length() {
        return data.length;
    }

    int byteAt(int index) {
        return Byte.toUnsignedInt(data[index]);
    }

    /** How the unit ends a message that has no data is not established. */
    private static int checkLength(int length) {
        if (length < 1 || length > MAX_LENGTH) {
            throw new BadInputException("an I2C message has 1 to " + MAX_LENGTH + " bytes, not " + length);
        }
        return length;
    }
}
