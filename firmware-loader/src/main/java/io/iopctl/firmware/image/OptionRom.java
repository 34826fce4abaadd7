package io.iopctl.firmware.image;

import io.iopctl.internal.text.Hex;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A PCI expansion ROM: a chain of images, each for one kind of host firmware.
 *
 * @param entries the images, as far as the chain could be followed
 * @param problems empty for a sound ROM
 */
public record OptionRom(List<Entry> entries, List<String> problems) {
    private static final int SIGNATURE = 0xAA55;
    private static final int STRUCTURE_SIGNATURE = 0x5249_4350;
    private static final int HEADER_BYTES = 0x1A;
    private static final int INITIAL_SIZE = 2;
    private static final int STRUCTURE_POINTER = 0x18;
    private static final int STRUCTURE_BYTES = 0x18;
    private static final int UNIT = 512;
    private static final int X86 = 0;
    private static final int LAST = 0x80;

    /** One image, as its PCI data structure describes it. */
    public record Entry(int offset, int size, int vendor, int device, int classCode, int codeType, boolean last) {
        /** The IDs as lspci prints them. */
        public String ids() {
            return String.format(Locale.ROOT, "%04x:%04x", vendor, device);
        }

        public String codeName() {
            return switch (codeType) {
                case X86 -> "x86 BIOS";
                case 1 -> "Open Firmware";
                case 2 -> "PA-RISC";
                case 3 -> "EFI";
                default -> "code type " + Hex.of(codeType, 2);
            };
        }
    }

    /** The ROM that an image holds, if it starts like one. */
    public static Optional<OptionRom> in(Image image) {
        Segment first = image.segments().get(0);
        boolean isRom = hasHeader(first.data().duplicate().order(ByteOrder.LITTLE_ENDIAN), 0);
        return isRom ? Optional.of(parse(first.bytes())) : Optional.empty();
    }

    /** Takes any bytes: what is wrong with them ends up in {@link #problems()}. */
    public static OptionRom parse(byte[] content) {
        ByteBuffer rom = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
        List<Entry> entries = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        for (int at = 0; ; ) {
            String image = "the image at " + Hex.of(at);
            Optional<String> broken = whyNoImage(rom, at);
            if (broken.isPresent()) {
                problems.add(image + " " + broken.get());
                break;
            }
            Entry entry = entry(rom, at);
            entries.add(entry);
            if (entry.size == 0 || entry.size > content.length - at) {
                problems.add(image + " claims " + entry.size + " bytes, and " + (content.length - at) + " are left");
                break;
            }
            whyBadChecksum(rom, entry).ifPresent(reason -> problems.add(image + " " + reason));
            if (entry.last) {
                break;
            }
            at += entry.size;
        }
        return new OptionRom(List.copyOf(entries), List.copyOf(problems));
    }

    private static Optional<String> whyNoImage(ByteBuffer rom, int at) {
        if (!hasHeader(rom, at)) {
            return Optional.of("is missing: there is no 55 AA signature");
        }
        int structure = at + rom.getChar(at + STRUCTURE_POINTER);
        boolean found = structure <= rom.capacity() - STRUCTURE_BYTES && rom.getInt(structure) == STRUCTURE_SIGNATURE;
        return found ? Optional.empty() : Optional.of("has no PCI data structure (PCIR)");
    }

    private static Entry entry(ByteBuffer rom, int at) {
        int structure = at + rom.getChar(at + STRUCTURE_POINTER);
        return new Entry(
                at,
                UNIT * rom.getChar(structure + 0x10),
                rom.getChar(structure + 4),
                rom.getChar(structure + 6),
                rom.getInt(structure + 0xC) >>> Byte.SIZE,
                Byte.toUnsignedInt(rom.get(structure + 0x14)),
                (rom.get(structure + 0x15) & LAST) != 0);
    }

    /** Only x86 code has a checksum. It covers the size in the header, which may be less than the image's. */
    private static Optional<String> whyBadChecksum(ByteBuffer rom, Entry entry) {
        if (entry.codeType != X86) {
            return Optional.empty();
        }
        int covered = UNIT * Byte.toUnsignedInt(rom.get(entry.offset + INITIAL_SIZE));
        if (covered > entry.size) {
            return Optional.of("has a header that claims " + covered + " of its " + entry.size + " bytes");
        }
        int sum = IntStream.range(entry.offset, entry.offset + covered)
                        .map(rom::get)
                        .sum()
                & 0xFF;
        return sum == 0 ? Optional.empty() : Optional.of("has a bad checksum: its bytes add up to " + Hex.of(sum, 2));
    }

    private static boolean hasHeader(ByteBuffer rom, int at) {
        return at <= rom.capacity() - HEADER_BYTES && rom.getChar(at) == SIGNATURE;
    }
}
