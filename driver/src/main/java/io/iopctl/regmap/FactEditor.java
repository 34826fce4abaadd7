package io.iopctl.regmap;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Numbers;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Merges one statement into the constant, register or field that it names. What it leaves out stays as it was. */
final class FactEditor {
    private static final Provenance NOTHING_KNOWN = new Provenance(Grade.UNKNOWN, "");
    private static final Labels<Access> RULES = new Labels<>(Access.values());
    private static final int WIDEST = 32;

    private final Statement statement;
    private final Origin origin;

    FactEditor(Statement statement, Origin origin) {
        this.statement = statement;
        this.origin = origin;
    }

    Constant constant(String unit, String name, @Nullable Constant before) {
        Constant old = before != null ? before : new Constant(unit, name, OptionalLong.empty(), NOTHING_KNOWN, "");
        OptionalLong value = number("value", old.knownValue());
        return new Constant(unit, name, value, provenance(old, value.isPresent()), meaning(old));
    }

    Register register(String unit, Space unitSpace, String name, @Nullable Register before) {
        OptionalLong none = OptionalLong.empty();
        Register old = before != null
                ? before
                : new Register(unit, name, unitSpace, none, WIDEST, none, Set.of(), List.of(), NOTHING_KNOWN, "");
        String offsetText = statement.setting("offset").orElse("");
        boolean coprocessor =
                offsetText.isEmpty() ? old.space() == Space.COPROCESSOR : offsetText.equalsIgnoreCase("cp6");
        OptionalLong offset = coprocessor ? none : number("offset", old.knownOffset());
        long width = number("width", OptionalLong.of(old.width())).getAsLong();
        if (width <= 0 || width > WIDEST || width % Byte.SIZE != 0) {
            throw new BadInputException("width must be 8, 16, 24 or 32 bits, not " + width);
        }
        return new Register(
                unit,
                name,
                coprocessor ? Space.COPROCESSOR : unitSpace,
                offset,
                (int) width,
                reset(old.reset()),
                flags(old.flags()),
                old.fields(),
                provenance(old, coprocessor || offset.isPresent()),
                meaning(old));
    }

    Field field(Register register, String name, @Nullable Field before) {
        Field old = before != null
                ? before
                : new Field(
                        register.unit(),
                        register.name(),
                        name,
                        0,
                        Access.UNKNOWN,
                        Access.UNKNOWN,
                        OptionalLong.empty(),
                        Set.of(),
                        Map.of(),
                        NOTHING_KNOWN,
                        "");
        long mask = statement.setting("bits").map(FactEditor::mask).orElse(old.knownMask());
        return new Field(
                old.unit(),
                old.register(),
                name,
                mask,
                access("host", old.host()),
                access("core", old.core()),
                reset(old.reset()),
                flags(old.flags()),
                old.values(),
                provenance(old, mask != 0),
                meaning(old));
    }

    Field namedValue(Field old) {
        long value = Numbers.parse(statement.name());
        if (old.isKnown() && Long.compareUnsigned(value, old.maxValue()) > 0) {
            throw new BadInputException("value " + statement.name() + " does not fit in " + old.name());
        }
        Map<Long, String> values = new TreeMap<>(old.values());
        values.put(
                value, statement.text().orElseThrow(() -> new BadInputException("a value needs its name in quotes")));
        return new Field(
                old.unit(),
                old.register(),
                old.name(),
                old.knownMask(),
                old.host(),
                old.core(),
                old.reset(),
                old.flags(),
                Collections.unmodifiableMap(values),
                old.provenance(),
                old.meaning());
    }

    private Provenance provenance(Fact old, boolean known) {
        return origin.provenance(statement, old.provenance(), known);
    }

    private String meaning(Fact old) {
        return statement.text().orElse(old.meaning());
    }

    /** Whoever states a fact anew vouches for it, so the doubts about the old one go. */
    private Set<Flag> flags(Set<Flag> old) {
        if (old.isEmpty() && statement.flags().isEmpty()) {
            return old;
        }
        Set<Flag> flags = EnumSet.noneOf(Flag.class);
        flags.addAll(old);
        if (statement.setting("offset").isPresent() || statement.setting("bits").isPresent()) {
            flags.removeAll(EnumSet.of(Flag.UNCONFIRMED, Flag.ABSENT));
        }
        flags.addAll(statement.flags());
        return Collections.unmodifiableSet(flags);
    }

    private OptionalLong reset(OptionalLong old) {
        boolean strap = statement.setting("reset").orElse("").equalsIgnoreCase("strap");
        return strap ? OptionalLong.empty() : number("reset", old);
    }

    private OptionalLong number(String key, OptionalLong old) {
        Optional<String> text = statement.setting(key);
        return text.isPresent() ? OptionalLong.of(Numbers.parse(text.get())) : old;
    }

    private Access access(String key, Access old) {
        Optional<String> text = statement.setting(key);
        if (text.isEmpty()) {
            return old;
        }
        return RULES.parse(text.get())
                .orElseThrow(() ->
                        new BadInputException(key + " must be rw, ro, wo, rc, rs or na, not '" + text.get() + "'"));
    }

    private static long mask(String bits) {
        String range = bits.substring(bits.startsWith("[") ? 1 : 0, bits.length() - (bits.endsWith("]") ? 1 : 0));
        int colon = range.indexOf(':');
        int msb = bitNumber(colon < 0 ? range : range.substring(0, colon), bits);
        int lsb = colon < 0 ? msb : bitNumber(range.substring(colon + 1), bits);
        if (lsb > msb) {
            throw new BadInputException("write the high bit first: bits=" + lsb + ":" + msb);
        }
        if (msb >= WIDEST) {
            throw new BadInputException("bit " + msb + " is outside any register: the highest is 31");
        }
        return (1L << (msb + 1)) - (1L << lsb);
    }

    private static int bitNumber(String digits, String bits) {
        try {
            return Integer.parseUnsignedInt(digits.length() <= 2 ? digits : "");
        } catch (NumberFormatException e) {
            throw new BadInputException("bits must be one bit or high:low, as in 7 or 15:8, not '" + bits + "'", e);
        }
    }
}
