package io.iopctl.driver.straps;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.internal.Internal;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The reset straps and the clock speeds (p562, p563). The positions are those of the sister chips.
 *
 * @param mode TPER, or controller only
 * @param coreMegahertz empty for a code whose meaning is not known
 * @param busMegahertz the internal buses' clock; empty likewise
 */
public record Straps(
        long strapStatus,
        long frequencies,
        String mode,
        String hostInterface,
        int deviceSelect,
        OptionalInt coreMegahertz,
        OptionalInt busMegahertz) {

    private static final Pattern LEADING_NUMBER = Pattern.compile("[1-9][0-9]{0,5}");

    /**
     * The registers that {@link #read} reads.
     *
     * @hidden
     */
    @Internal
    public static List<Register> registers(Pmmr pmmr) {
        return Stream.of("ESSTSR0", "PFR").map(pmmr.unit("pbi")::register).toList();
    }

    /** @hidden */
    @Internal
    public static Straps read(Pmmr pmmr) {
        Unit unit = pmmr.unit("pbi");
        long straps = pmmr.read(unit.register("ESSTSR0"));
        long frequencies = pmmr.read(unit.register("PFR"));
        OptionalInt core = number(meaning(unit.field("PFR", "CORE_FREQ"), frequencies));
        OptionalInt ratio = number(meaning(unit.field("PFR", "BUS_RATIO"), frequencies));
        return new Straps(
                straps,
                frequencies,
                meaning(unit.field("ESSTSR0", "CONTROLLER_ONLY_N"), straps),
                meaning(unit.field("ESSTSR0", "INTERFACE_SEL_PCIX_N"), straps),
                (int) unit.field("ESSTSR0", "DF_SEL").extract(straps),
                core,
                core.isPresent() && ratio.isPresent()
                        ? OptionalInt.of(core.getAsInt() / ratio.getAsInt())
                        : OptionalInt.empty());
    }

    private static String meaning(Field field, long registerValue) {
        return field.valueName(field.extract(registerValue)).orElse("unknown");
    }

    private static OptionalInt number(String meaning) {
        Matcher number = LEADING_NUMBER.matcher(meaning);
        return number.lookingAt() ? OptionalInt.of(Integer.parseInt(number.group())) : OptionalInt.empty();
    }
}
