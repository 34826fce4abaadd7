package io.iopctl.cli.command.peripheral;

import io.iopctl.driver.i2c.Message;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Numbers;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Messages, bytes and the scan grid, written as i2c-tools writes them. */
final class I2cNotation {
    private static final Pattern MESSAGE = Pattern.compile("([rw])([^@]+)(?:@(.+))?");
    private static final int ADDRESSES = 128;
    private static final int GRID_COLUMNS = 16;

    private I2cNotation() {}

    /** Reads {@code w1@0x50 0x10 r4}. A message without an address has that of the one before. */
    static List<Message> messages(List<String> words) {
        List<Message> messages = new ArrayList<>();
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            Matcher parts = MESSAGE.matcher(word);
            if (!parts.matches()) {
                throw new BadInputException("'" + word + "' is no message: write rLENGTH@ADDRESS, or wLENGTH@ADDRESS"
                        + " and then that many bytes");
            }
            if (parts.group(3) == null && messages.isEmpty()) {
                throw new BadInputException("the first message needs an address, as in " + word + "@0x50");
            }
            int address = parts.group(3) == null
                    ? messages.get(messages.size() - 1).address()
                    : Numbers.parse("an address", parts.group(3), 0, 0xFF);
            int length = Numbers.parse("a message's length", parts.group(2), 1, Message.MAX_LENGTH);
            messages.add(
                    parts.group(1).equals("r")
                            ? Message.read(address, length)
                            : Message.write(address, data(word, length, rest)));
        }
        return messages;
    }

    static byte parseByte(String text) {
        return (byte) Numbers.parse("a byte", text, 0, 0xFF);
    }

    static List<String> hex(byte[] data) {
        return IntStream.range(0, data.length)
                .mapToObj(at -> "0x" + HexFormat.of().toHexDigits(data[at]))
                .toList();
    }

    /** Shows {@code --} where nothing answered, and {@code UU} at the unit's own address. */
    static List<String> grid(int first, int last, List<Integer> found, int own) {
        List<String> lines = new ArrayList<>(List.of("     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f"));
        for (int row = 0; row < ADDRESSES; row += GRID_COLUMNS) {
            StringBuilder line = new StringBuilder("%02x:".formatted(row));
            for (int address = row; address < row + GRID_COLUMNS; address++) {
                String result = found.contains(address) ? "%02x".formatted(address) : address == own ? "UU" : "--";
                line.append(' ').append(address < first || address > last ? "  " : result);
            }
            lines.add(line.toString().stripTrailing());
        }
        return lines;
    }

    /** A byte that ends in =, + or - fills the rest of its message: the same, counting up or counting down. */
    private static byte[] data(String message, int length, Iterator<String> rest) {
        byte[] data = new byte[length];
        for (int at = 0; at < length; at++) {
            String word = rest.hasNext() ? rest.next() : "";
            if (word.isEmpty() || MESSAGE.matcher(word).matches()) {
                throw new BadInputException(message + " needs " + Numbers.size(length) + " after it, but has " + at);
            }
            int suffix = "-=+".indexOf(word.charAt(word.length() - 1));
            if (suffix >= 0) {
                int first = parseByte(word.substring(0, word.length() - 1));
                for (int filled = 0; at + filled < length; filled++) {
                    data[at + filled] = (byte) (first + (suffix - 1) * filled);
                }
                break;
            }
            data[at] = parseByte(word);
        }
        return data;
    }
}
