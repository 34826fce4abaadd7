package io.iopctl.driver.sram;

import io.iopctl.driver.access.Ranges;
import io.iopctl.driver.sdma.Channel;
import io.iopctl.driver.sdma.Sdma;
import io.iopctl.error.CancelledException;
import io.iopctl.error.UnavailableException;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The on-chip SRAM, by SDMA or by programmed I/O. Firmware keeps its own data here, and no part is known to be free
 * (p37). A word that was never written has no valid ECC, so reading it, or writing part of it, fails (p520 to p522).
 */
public final class Sram {
    private final Region region;
    private final Supplier<Sdma> sdma;

    /** How bytes travel. */
    public enum Route {
        /** By SDMA, with programmed I/O for bytes outside whole dwords. */
        DMA,
        /** By programmed I/O, a dword at a time. */
        PIO
    }

    /** Makes no access. Get the one of an open board from {@code Board.sram()}. */
    public Sram(Region region, Supplier<Sdma> sdma) {
        this.region = region;
        this.sdma = sdma;
    }

    /** For single accesses. */
    public Region region() {
        return region;
    }

    /** Why a channel cannot be used, so that programmed I/O must do. Empty when it can. */
    public Optional<String> whyNoDma(Channel channel) {
        try {
            sdma.get().requireAvailable(channel);
            return Optional.empty();
        } catch (UnavailableException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    /** Reads by SDMA where that can be used. */
    public byte[] read(long offset, int length) {
        return read(offset, length, bestRoute(Channel.L2H));
    }

    public byte[] read(long offset, int length, Route route) {
        Ranges.check(region, offset, length);
        if (length == 0) {
            return new byte[0];
        }
        long start = offset & -Integer.BYTES;
        int span = (int) (roundUp(offset + length) - start);
        byte[] words = route == Route.DMA ? sdma.get().read(start, span) : readWords(start, span);
        int skipped = (int) (offset - start);
        return Arrays.copyOfRange(words, skipped, skipped + length);
    }

    /** Writes by SDMA where that can be used. */
    public void write(long offset, byte[] data) {
        write(offset, data, bestRoute(Channel.H2L));
    }

    public void write(long offset, byte[] data, Route route) {
        Ranges.check(region, offset, data.length);
        int head = (int) Math.min(data.length, roundUp(offset) - offset);
        int tail = head + ((data.length - head) & -Integer.BYTES);
        if (tail > head) {
            byte[] words = Arrays.copyOfRange(data, head, tail);
            if (route == Route.DMA) {
                sdma.get().write(offset + head, words);
            } else {
                writeWords(offset + head, words);
            }
        }
        IntStream.concat(IntStream.range(0, head), IntStream.range(tail, data.length))
                .forEach(at -> region.write(offset + at, Width.BYTE, Byte.toUnsignedLong(data[at])));
    }

    private Route bestRoute(Channel channel) {
        return whyNoDma(channel).isEmpty() ? Route.DMA : Route.PIO;
    }

    private byte[] readWords(long start, int length) {
        ByteBuffer words = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = 0; at < length; at += Integer.BYTES) {
            CancelledException.throwIfInterrupted();
            words.putInt(at, region.read32(start + at));
        }
        return words.array();
    }

    private void writeWords(long start, byte[] data) {
        ByteBuffer words = ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = 0; at < data.length; at += Integer.BYTES) {
            CancelledException.throwIfInterrupted();
            region.write32(start + at, words.getInt(at));
        }
    }

    private static long roundUp(long offset) {
        return (offset + Integer.BYTES - 1) & -Integer.BYTES;
    }
}
