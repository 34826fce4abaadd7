package io.iopctl.driver.vpd;

import io.iopctl.driver.vpd.ProductData.Checksum;
import io.iopctl.driver.vpd.ProductData.Keyword;
import io.iopctl.driver.vpd.ProductData.Section;
import io.iopctl.error.CancelledException;
import io.iopctl.internal.text.Hex;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The format of PCI 2.3, appendix I. Bytes are fetched only as needed: some cards hang on a read past their data. */
final class VpdParser {
    /** A tag and its length, or a keyword and its length. */
    static final int HEADER_BYTES = 3;

    static final String CHECKSUM = "RV";
    static final String FREE_SPACE = "RW";

    private static final int LARGEST_STORE = 32 << 10;
    private static final int NAME_TAG = 0x82;
    private static final int READ_ONLY_TAG = 0x90;
    private static final int WRITABLE_TAG = 0x91;
    private static final int END_TAG = 0x78;
    private static final int ERASED = 0xFF;

    private final IntFunction<byte[]> dwords;
    private final byte[] bytes = new byte[LARGEST_STORE];
    private final List<Keyword> keywords = new ArrayList<>();
    private final List<Section> sections = new ArrayList<>();
    private final List<String> problems = new ArrayList<>();
    private int fetched;
    private boolean ended;
    private Optional<String> name = Optional.empty();
    private Checksum checksum = Checksum.ABSENT;

    VpdParser(IntFunction<byte[]> dwords) {
        this.dwords = dwords;
    }

    ProductData parse() {
        if (!has(1) || byteAt(0) == 0 || byteAt(0) == ERASED) {
            problems.add("it is blank");
        } else {
            resources();
        }
        if (checksum == Checksum.ABSENT && problems.isEmpty()) {
            problems.add("it has no checksum (RV)");
        }
        return new ProductData(Arrays.copyOf(bytes, fetched), name, keywords, sections, checksum, problems);
    }

    static byte sum(byte[] image, int length) {
        return (byte) IntStream.range(0, length).map(at -> image[at]).sum();
    }

    private void resources() {
        int at = 0;
        while (has(at + 1) && byteAt(at) != END_TAG) {
            int tag = byteAt(at);
            if (tag != NAME_TAG && tag != READ_ONLY_TAG && tag != WRITABLE_TAG) {
                problems.add("the tag at " + Hex.of(at) + " is " + Hex.of(tag, 2) + ", which VPD does not use");
                return;
            }
            int start = at + HEADER_BYTES;
            int end = has(start) ? start + (byteAt(at + 1) | byteAt(at + 2) << Byte.SIZE) : start;
            if (end > LARGEST_STORE) {
                problems.add("the tag at " + Hex.of(at) + " claims more than the 32 KiB that VPD can have");
                return;
            }
            if (tag != NAME_TAG) {
                keywords(new Section(tag == WRITABLE_TAG, start, end));
            } else if (has(end)) {
                name = Optional.of(text(start, end));
            }
            at = end;
        }
        if (!has(at + 1)) {
            problems.add("it stops at " + Hex.of(fetched) + " without an end tag");
        }
    }

    private void keywords(Section section) {
        sections.add(section);
        int at = section.start();
        while (at < section.end() && has(at + HEADER_BYTES)) {
            int value = at + HEADER_BYTES;
            int end = value + byteAt(value - 1);
            String keyword = text(at, value - 1);
            if (end > section.end() || !keyword.matches("\\p{Alnum}{2}")) {
                problems.add("the keyword at " + Hex.of(at)
                        + (end > section.end() ? " runs past the end of its section" : " has no valid name"));
                return;
            }
            if (!has(end)) {
                return;
            }
            if (keyword.equals(CHECKSUM) && end > value && !section.writable()) {
                verify(value);
            } else if (!keyword.equals(FREE_SPACE)) {
                keywords.add(new Keyword(keyword, text(value, end), section.writable()));
            }
            at = end;
        }
    }

    private void verify(int checksumAt) {
        int wanted = Byte.toUnsignedInt((byte) -sum(bytes, checksumAt));
        checksum = wanted == byteAt(checksumAt) ? Checksum.GOOD : Checksum.BAD;
        if (checksum == Checksum.BAD) {
            problems.add("its checksum is " + Hex.of(byteAt(checksumAt), 2) + ", not " + Hex.of(wanted, 2));
        }
    }

    private boolean has(int length) {
        while (fetched < Math.min(length, LARGEST_STORE) && !ended) {
            CancelledException.throwIfInterrupted();
            byte[] dword = dwords.apply(fetched);
            System.arraycopy(dword, 0, bytes, fetched, dword.length);
            fetched += dword.length;
            ended = dword.length < Integer.BYTES;
        }
        return fetched >= length;
    }

    private int byteAt(int offset) {
        return Byte.toUnsignedInt(bytes[offset]);
    }

    private String text(int start, int end) {
        return new String(bytes, start, end - start, StandardCharsets.ISO_8859_1);
    }
}
