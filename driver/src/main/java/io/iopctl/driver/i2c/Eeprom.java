package io.iopctl.driver.i2c;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeadlineException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/** A 24Cxx EEPROM, such as holds a board's identity. */
public final class Eeprom {
    /** Data sheets promise 5 or 10 ms. */
    private static final Duration WRITE_CYCLE = Duration.ofMillis(50);

    /** Short enough to be interrupted between, and no piece crosses a block. */
    private static final int READ_PIECE = 256;

    private final I2c bus;
    private final int address;
    private final EepromType type;
    private final Clock clock;

    /** The first byte that is not what it should be. */
    public record Mismatch(int offset, int expected, int found) {}

    /** Makes no access. */
    public Eeprom(I2c bus, int address, EepromType type, Clock clock) {
        this.bus = bus;
        this.address = Message.checkAddress(address);
        this.type = type;
        this.clock = clock;
        int blocks = Math.max(1, type.size() / type.blockSize());
        if (address % blocks != 0) {
            throw new BadInputException("a " + type.name() + " answers at " + blocks + " addresses; name the first, "
                    + Hex.of(address - address % blocks, 2));
        }
    }

    public byte[] read(int offset, int length) {
        type.checkRange(offset, length);
        ByteArrayOutputStream data = new ByteArrayOutputStream(length);
        int end = offset + length;
        for (int at = offset; at < end; at = nextBoundary(at, READ_PIECE)) {
            int count = Math.min(end, nextBoundary(at, READ_PIECE)) - at;
            data.writeBytes(bus.read(deviceFor(at), selector(at), count));
        }
        return data.toByteArray();
    }

    /**
     * Writes the pages that differ. A write-protected part may take them and change nothing, so {@link #verify} after.
     *
     * @return how many pages were written
     */
    public int write(int offset, byte[] data) {
        byte[] old = read(offset, data.length);
        int pages = 0;
        int end = offset + data.length;
        for (int at = offset; at < end; at = nextBoundary(at, type.pageSize())) {
            int from = at - offset;
            int to = Math.min(end, nextBoundary(at, type.pageSize())) - offset;
            if (!Arrays.equals(old, from, to, data, from, to)) {
                writePage(at, Arrays.copyOfRange(data, from, to));
                pages++;
            }
        }
        return pages;
    }

    public Optional<Mismatch> verify(int offset, byte[] expected) {
        byte[] found = read(offset, expected.length);
        int at = Arrays.mismatch(expected, found);
        return at < 0
                ? Optional.empty()
                : Optional.of(
                        new Mismatch(offset + at, Byte.toUnsignedInt(expected[at]), Byte.toUnsignedInt(found[at])));
    }

    /** The part answers nothing until it has stored the page. */
    private void writePage(int offset, byte[] data) {
        ByteArrayOutputStream message = new ByteArrayOutputStream();
        message.writeBytes(selector(offset));
        message.writeBytes(data);
        try {
            bus.write(deviceFor(offset), message.toByteArray());
            if (!Deadline.after(WRITE_CYCLE, clock).await(() -> bus.probe(deviceFor(offset)))) {
                throw new DeadlineException("it is still busy after " + Numbers.time(WRITE_CYCLE));
            }
        } catch (DeviceException e) {
            throw new DeviceException(
                    "writing the EEPROM stopped at offset " + Hex.of(offset) + ", and only the bytes before that are"
                            + " sure to be new: " + e.getMessage(),
                    e);
        }
    }

    private int deviceFor(int offset) {
        return address + offset / type.blockSize();
    }

    private byte[] selector(int offset) {
        return type.addressBytes() == 1
                ? new byte[] {(byte) offset}
                : new byte[] {(byte) (offset >>> Byte.SIZE), (byte) offset};
    }

    private static int nextBoundary(int offset, int size) {
        return offset - offset % size + size;
    }
}
