package io.iopctl.driver.sram;

import io.iopctl.driver.internal.Ranges;
import io.iopctl.driver.sdma.Channel;
import io.iopctl.driver.sdma.Sdma;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Internal;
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
    private final Runnable checkReach;

    /** How bytes travel. */
    public enum Route {
        /** By SDMA, with programmed I/O for bytes outside whole dwords. */
        DMA,
        /** By programmed I/O, a dword at a time. */
        PIO
    }

    /**
     * @param checkReach throws if the bus bridge does not lead to the SRAM
     * @hidden
     */
    @Internal
    public Sram(Region region, Supplier<Sdma> sdma, Runnable checkReach) {
        this.checkReach = checkReach;
        this.region = region;
        this.sdma = sdma;
    }

    public long size() {
        return region.size();
    }

    /** For single accesses. Asking for it checks that the bus bridge leads here. */
    public Region region() {
        checkReach.run();
        return region;
    }

    /**
     * Refuses a range that is not whole words inside the SRAM.
     *
     * @hidden
     */
    @Internal
    public void checkWords(long offset, long length) {
        Ranges.check(region, offset, length);
        if ((offset | length) % Integer.BYTES != 0) {
            throw new BadInputException("ECC covers whole words, so the offset and the length must be multiples of 4");
        }
    }

    /** Gives every word of a range valid ECC, by writing zeros. */
    public void initialise(long offset, long length) {
        checkWords(offset, length);
        write(offset, new byte[(int) length], Route.PIO);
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
        checkReach.run();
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
        checkReach.run();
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
