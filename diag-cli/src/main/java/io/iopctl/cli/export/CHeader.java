package io.iopctl.cli.export;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Constant;
import io.iopctl.regmap.Fact;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Macros for C. An unknown fact has none, so code that needs it does not compile. */
public final class CHeader {
    private final StringBuilder text = new StringBuilder();
    private final Map<String, String> owners = new HashMap<>();

    private CHeader() {}

    public static String of(RegisterMap map) {
        CHeader header = new CHeader();
        header.comment("Registers of the Intel 4138xx, written by 'iopctl regs export --format c'.");
        header.comment(Facts.CAVEAT);
        header.comment("Each fact has its grade and sources in brackets. An unknown one has no macro.");
        header.text.append("#ifndef IOP4138XX_H\n#define IOP4138XX_H\n\n#define IOP4138XX_H_FORMAT " + Facts.FORMAT);
        header.text.append('\n');
        map.units().forEach(header::unit);
        return header.text.append("\n#endif\n").toString();
    }

    private void unit(Unit unit) {
        text.append('\n');
        comment("==== " + unit.name() + ": " + unit.title() + "; " + Facts.origin(unit.space()) + " ====");
        for (Constant constant : Facts.constants(unit)) {
            if (introduce(constant, Set.of())) {
                define(constant, "", number(constant.value()));
            }
        }
        unit.registers().forEach(this::register);
    }

    private void register(Register register) {
        text.append('\n');
        if (introduce(register, register.flags()) && register.knownOffset().isPresent()) {
            define(register, "_OFFSET", number(register.offset()));
        }
        define(register, "_BITS", Integer.toString(register.width()));
        register.reset().ifPresent(reset -> define(register, "_RESET", number(reset)));
        for (Field field : register.fields()) {
            if (introduce(field, field.flags())) {
                define(field, "_SHIFT", Integer.toString(field.lsb()));
                define(field, "_MASK", number(field.mask()));
                field.values().forEach((value, name) -> comment("  " + value + ": " + name));
            }
        }
    }

    private boolean introduce(Fact fact, Set<Flag> flags) {
        comment(fact.name() + (fact.isKnown() ? ": " : " is NOT KNOWN: ") + Facts.describe(fact, flags));
        return fact.isKnown();
    }

    private void define(Fact fact, String suffix, String value) {
        String macro = "IOP_" + fact.qualifiedName().toUpperCase(Locale.ROOT).replaceAll("\\W", "_") + suffix;
        String owner = owners.put(macro, fact.qualifiedName());
        if (owner != null) {
            throw new BadInputException(
                    owner + " and " + fact.qualifiedName() + " would both be " + macro + " in C; rename one");
        }
        text.append("#define " + macro + " " + value + "\n");
    }

    /** Spaces take apart what would end the comment, start another, or be a trigraph. */
    private void comment(String words) {
        String safe = Facts.plain(words).replaceAll("(?<=\\*)(?=/)|(?<=/)(?=\\*)|(?<=\\?)(?=\\?)", " ");
        text.append("/* " + safe + " */\n");
    }

    private static String number(long value) {
        return Hex.of(value) + (value >>> Integer.SIZE == 0 ? "U" : "ULL");
    }
}
