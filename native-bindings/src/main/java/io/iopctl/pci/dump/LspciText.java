package io.iopctl.pci.dump;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.os.Struct;
import io.iopctl.pci.PciAddress;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The address lines and hex rows of lspci's output. Reading finds them wherever they were pasted. */
final class LspciText {
    private static final int ROW_SIZE = 16;
    private static final int CLASS_AND_SUBCLASS = 0x0A;

    /** What lspci prints: the header, a CardBus header, conventional space and extended space. */
    static final Set<Integer> SIZES = Set.of(64, 128, 256, 4096);

    /** Indentation and the quoting of mail come before the first word. */
    private static final Pattern LINE = Pattern.compile("[\\s>|]*+(\\S+)\\s*(.*)", Pattern.DOTALL);

    private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]*[mK]");
    private static final Pattern OFFSET = Pattern.compile("\\p{XDigit}{1,3}0:");
    private static final Pattern BYTE = Pattern.compile("\\p{XDigit}{2}");
    private static final Pattern SPACE = Pattern.compile("\\s+");

    private record Section(PciAddress address, int line, ByteArrayOutputStream bytes) {}

    private final String file;
    private final List<Section> sections = new ArrayList<>();
    private int line;

    LspciText(String file) {
        this.file = file;
    }

    /** One function as {@code lspci -n -x} prints it. */
    static String format(PciAddress address, byte[] space) {
        StringBuilder text = new StringBuilder("%s %04x: %04x:%04x\n"
                .formatted(
                        address,
                        Struct.get(space, CLASS_AND_SUBCLASS, 2),
                        Struct.get(space, 0, 2),
                        Struct.get(space, 2, 2)));
        HexFormat row = HexFormat.ofDelimiter(" ");
        for (int offset = 0; offset < space.length; offset += ROW_SIZE) {
            int end = Math.min(space.length, offset + ROW_SIZE);
            text.append("%02x: %s\n".formatted(offset, row.formatHex(space, offset, end)));
        }
        return text.append('\n').toString();
    }

    /** Empty if the text has no rows. */
    Map<PciAddress, byte[]> parse(String text) {
        for (String content : COLOUR.matcher(text).replaceAll("").lines().toList()) {
            line++;
            Matcher parts = LINE.matcher(content);
            if (!parts.matches()) {
                continue;
            }
            String first = parts.group(1);
            Optional<PciAddress> address = PciAddress.tryParse(first);
            if (address.isPresent()) {
                sections.add(new Section(address.get(), line, new ByteArrayOutputStream()));
            } else if (OFFSET.matcher(first).matches()) {
                addRow(
                        Integer.parseInt(first, 0, first.length() - 1, 16),
                        parts.group(2).strip());
            }
        }
        return collect();
    }

    private void addRow(int offset, String row) {
        if (sections.isEmpty()) {
            throw fault(line, "a hex row comes before any address: add the line that starts like 03:00.0");
        }
        ByteArrayOutputStream bytes = sections.get(sections.size() - 1).bytes();
        if (offset != bytes.size()) {
            throw fault(
                    line,
                    "found row %02x where row %02x belongs: a line is missing, damaged or repeated"
                            .formatted(offset, bytes.size()));
        }
        String[] words = row.isEmpty() ? new String[0] : SPACE.split(row, -1);
        for (String word : words) {
            if (!BYTE.matcher(word).matches()) {
                throw fault(line, "'" + word + "' is not a byte in hexadecimal");
            }
            bytes.write(HexFormat.fromHexDigits(word));
        }
        if (words.length != ROW_SIZE) {
            throw fault(line, "the row has " + words.length + " bytes, not 16: it was cut or wrapped");
        }
    }

    private Map<PciAddress, byte[]> collect() {
        Map<PciAddress, byte[]> spaces = new LinkedHashMap<>();
        for (Section section : sections) {
            byte[] bytes = section.bytes().toByteArray();
            // Addresses without rows are harmless in a listing above the dump, and in talk about a dumped function.
            if (bytes.length == 0 && (spaces.isEmpty() || hasRows(section.address()))) {
                continue;
            }
            if (!SIZES.contains(bytes.length)) {
                throw fault(
                        section.line(),
                        section.address() + " has " + bytes.length
                                + " bytes, not 64, 256 or 4096: the dump is cut short");
            }
            byte[] earlier = spaces.put(section.address(), bytes);
            if (earlier != null && !Arrays.equals(earlier, bytes)) {
                throw fault(
                        section.line(),
                        section.address() + " is here twice, with different contents:"
                                + " put each dump in a file of its own");
            }
        }
        return spaces;
    }

    private boolean hasRows(PciAddress address) {
        return sections.stream()
                .anyMatch(section ->
                        section.address().equals(address) && section.bytes().size() > 0);
    }

    private BadInputException fault(int at, String reason) {
        return BadInputException.at(file, at, reason);
    }
}
