package io.iopctl.firmware.flash;

import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** A chip's answer to the CFI query (JEDEC JESD68). */
final class CfiTable {
    private static final int QUERY = 0x98;
    private static final int QUERY_ADDRESS = 0x55;
    private static final int SIGNATURE = 0x10;
    private static final int COMMAND_SET = 0x13;
    private static final int VENDOR_TABLE = 0x15;
    private static final int WORD_TIME = 0x1F;
    private static final int BUFFER_TIME = 0x20;
    private static final int ERASE_TIME = 0x21;
    private static final int TYPICAL_TO_LONGEST = 4;
    private static final int SIZE = 0x27;
    private static final int INTERFACE = 0x28;
    private static final int BUFFER_SIZE = 0x2A;
    private static final int REGION_COUNT = 0x2C;
    private static final int REGIONS = 0x2D;
    private static final int MOST_REGIONS = 8;
    private static final int LENGTH = REGIONS + 4 * MOST_REGIONS;

    private static final int VENDOR_LENGTH = 0x10;
    private static final int VENDOR_VERSION = 3;
    private static final int AMD_BOOT_END = 0x0F;
    private static final int AMD_TOP_BOOT = 3;

    /** No time or size of a real chip has a larger power of two. */
    private static final int LARGEST_EXPONENT = 16;

    private final byte[] main;
    private final byte[] vendor;

    private CfiTable(FlashBus bus, byte[] main) {
        this.main = main;
        boolean inReach =
                bus.word(pair(VENDOR_TABLE) + VENDOR_LENGTH) <= bus.region().size();
        vendor = inReach ? read(bus, pair(VENDOR_TABLE), VENDOR_LENGTH) : new byte[VENDOR_LENGTH];
    }

    /** Sends the query. A chip that answers stays in query mode. */
    static Optional<CfiTable> query(FlashBus bus) {
        byte[] before = read(bus, 0, LENGTH);
        bus.write(bus.word(QUERY_ADDRESS), QUERY);
        byte[] answer = read(bus, 0, LENGTH);
        // A chip that ignored the query shows its contents, and those may spell the signature too.
        boolean answered = text(answer, SIGNATURE, 3).equals("QRY") && !Arrays.equals(before, answer);
        return answered ? Optional.of(new CfiTable(bus, answer)) : Optional.empty();
    }

    int commandSet() {
        return pair(COMMAND_SET);
    }

    boolean isIntel() {
        return commandSet() == 1 || commandSet() == 3;
    }

    boolean isAmd() {
        return commandSet() == 2;
    }

    boolean isByteWideOnly() {
        return pair(INTERFACE) == 0;
    }

    int bufferBytes() {
        int exponent = pair(BUFFER_SIZE);
        return octet(BUFFER_TIME) == 0 || exponent == 0 ? 0 : 1 << Math.min(exponent, LARGEST_EXPONENT);
    }

    FlashChip.Timing wordProgram() {
        return timing(WORD_TIME, ChronoUnit.MICROS);
    }

    FlashChip.Timing bufferProgram() {
        return timing(BUFFER_TIME, ChronoUnit.MICROS);
    }

    FlashChip.Timing blockErase() {
        return timing(ERASE_TIME, ChronoUnit.MILLIS);
    }

    /** The erase regions in address order, checked against the chip's size. */
    List<FlashChip.EraseRegion> regions() {
        List<FlashChip.EraseRegion> regions = new ArrayList<>();
        for (int i = 0; i < Math.min(octet(REGION_COUNT), MOST_REGIONS); i++) {
            int units = pair(REGIONS + 4 * i + 2);
            regions.add(new FlashChip.EraseRegion(pair(REGIONS + 4 * i) + 1, units == 0 ? 128 : 256 * units));
        }
        long total = regions.stream().mapToLong(FlashChip.EraseRegion::size).sum();
        if (octet(SIZE) > Integer.SIZE || total != 1L << octet(SIZE)) {
            throw new DeviceException("the flash's CFI table makes no sense: its blocks " + regions
                    + " do not add up to its size, 2^" + octet(SIZE) + " bytes. Check the data lines and wait states");
        }
        boolean smallFirst =
                regions.get(0).blockSize() < regions.get(regions.size() - 1).blockSize();
        if (isAmd() && smallFirst && bootBlocksAreOnTop()) {
            Collections.reverse(regions);
        }
        return List.copyOf(regions);
    }

    /** AMD's parts list their small blocks first, at whichever end they are. */
    private boolean bootBlocksAreOnTop() {
        if (!hasVendorTable() || text(vendor, VENDOR_VERSION, 2).compareTo("11") < 0) {
            throw new UnavailableException("the flash has boot blocks, but its CFI table is too old to say at which"
                    + " end, and a wrong guess would erase the wrong data");
        }
        return vendor[AMD_BOOT_END] == AMD_TOP_BOOT;
    }

    private boolean hasVendorTable() {
        return text(vendor, 0, 3).equals("PRI");
    }

    /** A chip that states no longest time gets 16 times its typical one. */
    private FlashChip.Timing timing(int at, ChronoUnit unit) {
        Duration typical = Duration.of(1L << Math.min(octet(at), LARGEST_EXPONENT), unit);
        int factor = octet(at + TYPICAL_TO_LONGEST);
        return new FlashChip.Timing(
                typical, typical.multipliedBy(1L << (factor == 0 ? 4 : Math.min(factor, LARGEST_EXPONENT))));
    }

    private int octet(int at) {
        return Byte.toUnsignedInt(main[at]);
    }

    private int pair(int at) {
        return octet(at) | octet(at + 1) << Byte.SIZE;
    }

    private static String text(byte[] table, int at, int length) {
        return new String(table, at, length, StandardCharsets.ISO_8859_1);
    }

    private static byte[] read(FlashBus bus, int start, int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) bus.read(bus.word(start + i));
        }
        return bytes;
    }
}
