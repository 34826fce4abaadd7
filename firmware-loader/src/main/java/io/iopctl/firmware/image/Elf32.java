package io.iopctl.firmware.image;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * ELF32 of either byte order. Like objcopy, it takes the allocated sections at their load addresses, which leaves out
 * the ELF header that a linker may put in the first segment. A file without sections gives its segments whole.
 */
final class Elf32 {
    private static final byte[] MAGIC = {0x7F, 'E', 'L', 'F'};
    private static final int EI_CLASS = 4;
    private static final int EI_DATA = 5;
    private static final int E_ENTRY = 24;
    private static final int E_PHOFF = 28;
    private static final int E_SHOFF = 32;
    private static final int E_PHENTSIZE = 42;
    private static final int E_SHENTSIZE = 46;
    private static final int HEADER_BYTES = 52;
    private static final int PROGRAM_HEADER_BYTES = 32;
    private static final int SECTION_HEADER_BYTES = 40;
    private static final int PT_LOAD = 1;
    private static final int SHT_RELA = 4;
    private static final int SHT_NOBITS = 8;
    private static final int SHT_REL = 9;
    private static final int SHF_ALLOC = 2;

    private final String file;
    private final ByteBuffer bytes;

    /** Bytes of the file, and the address that they go to. */
    private record Piece(long offset, long size, long address) {
        boolean holds(Piece inner) {
            return inner.offset >= offset && inner.offset + inner.size <= offset + size;
        }
    }

    private Elf32(String file, byte[] content) {
        this.file = file;
        bytes = ByteBuffer.wrap(content);
    }

    static boolean hasMagic(byte[] head) {
        return head.length >= MAGIC.length && Arrays.equals(head, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
    }

    static Image read(String file, byte[] content) {
        Elf32 elf = new Elf32(file, content);
        elf.checkHeader();
        SegmentCollector data = new SegmentCollector(0);
        for (Piece piece : elf.loadedPieces()) {
            elf.requireInFile(piece.offset, piece.size, "the data for " + Hex.of(piece.address));
            try {
                data.add(piece.address, content, (int) piece.offset, (int) piece.size);
            } catch (BadInputException e) {
                throw elf.error(String.valueOf(e.getMessage()));
            }
        }
        return data.toImage(file, OptionalLong.of(elf.word(E_ENTRY)));
    }

    private void checkHeader() {
        if (!hasMagic(bytes.array())) {
            throw error("it does not start like an ELF file");
        }
        requireInFile(0, HEADER_BYTES, "the ELF header");
        if (bytes.get(EI_CLASS) != 1) {
            throw error("it is not 32-bit ELF, and so not for the XScale cores");
        }
        bytes.order(
                switch (bytes.get(EI_DATA)) {
                    case 1 -> ByteOrder.LITTLE_ENDIAN;
                    case 2 -> ByteOrder.BIG_ENDIAN;
                    default -> throw error("its ELF header names no byte order");
                });
    }

    private List<Piece> loadedPieces() {
        List<Piece> segments = segments();
        List<Integer> headers = table(E_SHOFF, E_SHENTSIZE, SECTION_HEADER_BYTES, "the section table");
        if (segments.isEmpty() && headers.stream().anyMatch(this::isRelocations)) {
            throw error("it is an object file with relocations: link it first");
        }
        List<Piece> sections = headers.stream()
                .filter(at -> (word(at + 8) & SHF_ALLOC) != 0 && word(at + 4) != SHT_NOBITS && word(at + 20) != 0)
                .map(at -> atLoadAddress(new Piece(word(at + 16), word(at + 20), word(at + 12)), segments))
                .toList();
        return sections.isEmpty() ? segments : sections;
    }

    private List<Piece> segments() {
        List<Integer> headers = table(E_PHOFF, E_PHENTSIZE, PROGRAM_HEADER_BYTES, "the program header table").stream()
                .filter(at -> word(at) == PT_LOAD && word(at + 16) != 0)
                .toList();
        // Some linkers leave every physical address 0, and then the virtual ones count.
        boolean noPhysical = headers.size() > 1 && headers.stream().allMatch(at -> word(at + 12) == 0);
        return headers.stream()
                .map(at -> new Piece(word(at + 4), word(at + 16), word(at + (noPhysical ? 8 : 12))))
                .toList();
    }

    private boolean isRelocations(int sectionHeader) {
        return word(sectionHeader + 4) == SHT_REL || word(sectionHeader + 4) == SHT_RELA;
    }

    private static Piece atLoadAddress(Piece section, List<Piece> segments) {
        return segments.stream()
                .filter(segment -> segment.holds(section))
                .map(segment ->
                        new Piece(section.offset, section.size, segment.address + section.offset - segment.offset))
                .findFirst()
                .orElse(section);
    }

    /** Where each entry of a table starts. In the header, the count follows the entry size. */
    private List<Integer> table(int offsetField, int entrySizeField, int smallestEntry, String name) {
        int entrySize = bytes.getChar(entrySizeField);
        int count = bytes.getChar(entrySizeField + Short.BYTES);
        if (count == 0) {
            return List.of();
        }
        if (entrySize < smallestEntry) {
            throw error(name + " has entries of " + entrySize + " bytes, which is too few");
        }
        long start = word(offsetField);
        requireInFile(start, (long) count * entrySize, name);
        return IntStream.range(0, count)
                .mapToObj(index -> (int) start + index * entrySize)
                .toList();
    }

    private void requireInFile(long offset, long size, String what) {
        if (offset + size > bytes.capacity()) {
            throw error(
                    "the file is cut short: " + what + " ends at byte " + (offset + size) + " of " + bytes.capacity());
        }
    }

    private long word(int at) {
        return Integer.toUnsignedLong(bytes.getInt(at));
    }

    private BadInputException error(String reason) {
        return new BadInputException(file + ": " + reason);
    }
}
