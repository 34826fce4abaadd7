package io.iopctl.emulator.internal.setup;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Numbers;
import io.iopctl.internal.text.Suggestions;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads the value of a {@code fault} key. */
final class FaultParser {
    private static final int LOWEST_ADDRESS_LINE = 2;
    private static final int LAST_VECTOR = 7;
    private static final int LAST_PIN = 15;
    private static final int WIDEST_LINK = 8;

    private final FaultKind kind;

    private FaultParser(FaultKind kind) {
        this.kind = kind;
    }

    static Fault parse(String text) {
        List<String> words = List.of(text.split(":", -1));
        FaultKind kind = kindNamed(words.get(0).strip());
        try {
            return new FaultParser(kind).parseArguments(words.subList(1, words.size()));
        } catch (BadInputException e) {
            throw new BadInputException(
                    "fault '" + text + "' does not fit " + kind.syntax() + ": " + e.getMessage(), e);
        }
    }

    private static FaultKind kindNamed(String name) {
        List<String> labels = new ArrayList<>();
        for (FaultKind kind : FaultKind.values()) {
            if (kind.label().equalsIgnoreCase(name)) {
                return kind;
            }
            labels.add(kind.label());
        }
        throw new BadInputException("there is no fault '" + name + "'; the faults are " + String.join(", ", labels)
                + Suggestions.hint(name, labels));
    }

    private Fault parseArguments(List<String> typed) {
        String[] forms = kind.syntax().split(":", -1);
        int count = forms.length - 1;
        if (typed.size() != count) {
            throw new BadInputException("it takes " + count + (count == 1 ? " argument" : " arguments"));
        }
        List<String> arguments = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            arguments.add(argument(forms[i + 1], typed.get(i).strip()));
        }
        boolean pair = kind == FaultKind.SRAM_ADDR_SHORT || kind == FaultKind.SRAM_COUPLING;
        if (pair && arguments.subList(0, count / 2).equals(arguments.subList(count / 2, count))) {
            throw new BadInputException("it takes two different bits");
        }
        Fault fault = new Fault(kind, List.copyOf(arguments));
        if (kind == FaultKind.FLASH_STUCK && fault.number(0) + fault.number(1) / Byte.SIZE >= FlashPart.SIZE) {
            throw new BadInputException("that bit is past the end of the flash");
        }
        return fault;
    }

    private String argument(String form, String typed) {
        return switch (form) {
            case "ADDR" -> Integer.toString(kind == FaultKind.FLASH_STUCK ? flashOffset(typed) : wordOffset(typed));
            case "BLOCK" -> Integer.toString(Numbers.parse("the block", typed, 0, Integer.MAX_VALUE));
            case "PIN" -> Integer.toString(Numbers.parse("the pin", typed, 0, LAST_PIN));
            case "UNIT" -> Integer.toString(Numbers.parse("the unit", typed, 0, kind == FaultKind.I2C_STUCK ? 2 : 1));
            case "BIT" -> Integer.toString(bit(typed));
            case "N" -> Integer.toString(count(typed));
            case "NAME" -> oneOf(errorNames(), typed);
            default -> oneOf(List.of(form.split("\\|", -1)), typed);
        };
    }

    private static int flashOffset(String typed) {
        return Numbers.parse("the flash offset", typed, 0, FlashPart.SIZE - 1);
    }

    private static int wordOffset(String typed) {
        int offset = Numbers.parse("the SRAM offset", typed, 0, sramSize() - 1);
        if (offset % Integer.BYTES != 0) {
            throw new BadInputException("the offset of an SRAM word is a multiple of 4");
        }
        return offset;
    }

    private int bit(String typed) {
        if (kind == FaultKind.SRAM_ADDR_LINE || kind == FaultKind.SRAM_ADDR_SHORT) {
            int highest = Integer.numberOfTrailingZeros(sramSize()) - 1;
            return Numbers.parse("the address bit", typed, LOWEST_ADDRESS_LINE, highest);
        }
        return Numbers.parse("the bit", typed, 0, (kind == FaultKind.FLASH_STUCK ? Short.SIZE : Integer.SIZE) - 1);
    }

    private int count(String typed) {
        if (kind == FaultKind.LINK_WIDTH) {
            int lanes = Numbers.parse("the width", typed, 1, WIDEST_LINK);
            if (Integer.bitCount(lanes) != 1) {
                throw new BadInputException("a link has 1, 2, 4 or 8 lanes");
            }
            return lanes;
        }
        int least = kind == FaultKind.POWER_CUT ? 1 : 0;
        return Numbers.parse("N", typed, least, kind == FaultKind.VECTOR_DEAD ? LAST_VECTOR : Integer.MAX_VALUE);
    }

    private static String oneOf(List<String> choices, String typed) {
        if (!choices.contains(typed.toLowerCase(Locale.ROOT).replace('_', '-'))) {
            throw new BadInputException("'" + typed + "' is not one of " + String.join(", ", choices));
        }
        return typed.toUpperCase(Locale.ROOT).replace('-', '_');
    }

    private static List<String> errorNames() {
        Unit atu = RegisterMap.chip().unit("atue");
        return Stream.of("ERRUNC_STS", "ERRCOR_STS")
                .flatMap(register -> atu.register(register).fields().stream())
                .map(field -> field.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
    }

    private static int sramSize() {
        return (int) RegisterMap.chip().unit("map").constant("SRAM_SIZE").value();
    }
}
