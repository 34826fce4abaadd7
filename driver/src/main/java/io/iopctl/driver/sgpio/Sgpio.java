package io.iopctl.driver.sgpio;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.error.BadInputException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Numbers;
import io.iopctl.regmap.Constant;
import io.iopctl.regmap.Fact;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Unit;
import io.iopctl.regmap.UnknownFactsException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * One SGPIO unit (p458 to p484). Its offsets and most of its codes must come from an overlay; each operation checks for
 * those that it needs before its first access.
 */
public final class Sgpio {
    public static final int UNITS = 2;
    public static final int DRIVES = 8;

    /** In direct mode the unit's eight pins serve only this many (p469). */
    public static final int DIRECT_DRIVES = 4;

    private final Pmmr pmmr;
    private final Unit unit;
    private final int number;

    /** How the outputs leave the chip. */
    public enum Mode {
        DIRECT,
        SERIAL
    }

    /** The three outputs of a drive, by the names that backplanes give them. */
    public enum Led {
        ACTIVITY("OD0"),
        LOCATE("OD1"),
        ERROR("OD2");

        private final String output;

        Led(String output) {
            this.output = output;
        }
    }

    /** The two blink patterns that all drives of a unit share. */
    public enum Pattern {
        A,
        B
    }

    /** The times of a blink pattern. */
    public record Blink(Duration low, Duration high) {}

    /** @hidden */
    @Internal
    public Sgpio(Pmmr pmmr, int number) {
        this.pmmr = pmmr;
        this.number = Pmmr.checkIndex("SGPIO unit", number, UNITS);
        unit = pmmr.unit("sgpio");
    }

    /** @hidden */
    @Internal
    public static int checkDrive(int drive) {
        return Pmmr.checkIndex("drive", drive, DRIVES);
    }

    /**
     * Checks, without any access, for every fact that this unit's operations need.
     *
     * @hidden
     */
    @Internal
    public void requireKnown() {
        Stream<Register> inputs = Stream.of("SGSIDLR", "SGSIDUR").map(this::register);
        require(Stream.concat(settingRegisters().stream(), inputs).toList(), unit.constants());
    }

    public Mode mode() {
        Register control = modeRegister();
        return control.field("SGPIO_MODE").isSet(pmmr.read(control)) ? Mode.SERIAL : Mode.DIRECT;
    }

    public void setMode(Mode mode) {
        Register control = modeRegister();
        pmmr.handle(control).write(control.field("SGPIO_MODE"), mode == Mode.SERIAL ? 1 : 0);
    }

    /** The drives in the order in which their bits are sent. */
    public List<Integer> order() {
        requireOrder();
        List<Integer> fields = perDrive("SGSDLR", "SGSDUR", "ORDER");
        return orderHoldsPlace() ? inverse(fields) : fields;
    }

    public void setOrder(List<Integer> drives) {
        if (!drives.stream()
                .sorted()
                .toList()
                .equals(IntStream.range(0, DRIVES).boxed().toList())) {
            throw new BadInputException("an order names each of the drives 0 to 7 once, unlike " + drives);
        }
        requireOrder();
        List<Integer> fields = orderHoldsPlace() ? inverse(drives) : drives;
        for (int half = 0; half < 2; half++) {
            Register register = register(half == 0 ? "SGSDLR" : "SGSDUR");
            long value = pmmr.read(register);
            for (int index = half * DRIVES / 2; index < (half + 1) * DRIVES / 2; index++) {
                value = register.field("ORDER" + index).insert(value, fields.get(index));
            }
            pmmr.write(register, value);
        }
    }

    /** The three bits that each drive last sent, the first lowest. */
    public List<Integer> inputs() {
        require(List.of(register("SGSIDLR"), register("SGSIDUR")), List.of());
        return perDrive("SGSIDLR", "SGSIDUR", "DRIVE");
    }

    public Signal signal(int drive, Led led) {
        Register selector = knownSelector(drive);
        long value = pmmr.read(selector);
        long code = selector.field(led.output + "_SELECT").extract(value);
        Signal.Source source = Stream.of(Signal.Source.values())
                .filter(each -> selectCode(each).value() == code)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "the overlay gives two SELECT constants the same value, and none the value " + code));
        return new Signal(
                source,
                selector.field(led.output + "_INVERT").isSet(value),
                selector.field(led.output + "_JOG").extract(value) == constant("JOG_ON"));
    }

    public void setSignal(int drive, Led led, Signal signal) {
        Register selector = knownSelector(drive);
        long jogOn = constant("JOG_ON");
        long value = pmmr.read(selector);
        value = selector.field(led.output + "_SELECT")
                .insert(value, selectCode(signal.source()).value());
        value = selector.field(led.output + "_INVERT").insert(value, signal.inverted() ? 1 : 0);
        value = selector.field(led.output + "_JOG").insert(value, signal.jog() ? jogOn : jogOn ^ 1);
        pmmr.write(selector, value);
    }

    /** Holds a drive's three outputs at fixed levels, the first lowest. */
    public void setLevels(int drive, int levels) {
        int rest = levels;
        for (Led led : Led.values()) {
            setSignal(drive, led, rest % 2 == 1 ? Signal.HIGH : Signal.LOW);
            rest /= 2;
        }
    }

    public Blink blink(Pattern pattern) {
        Register times = blinkRegister();
        long value = pmmr.read(times);
        return new Blink(
                blinkTime(times.field(pattern + "_LOW").extract(value)),
                blinkTime(times.field(pattern + "_HIGH").extract(value)));
    }

    /** Each time must be a whole number of the blink clock's periods. */
    public void setBlink(Pattern pattern, Blink blink) {
        Register times = blinkRegister();
        Field low = times.field(pattern + "_LOW");
        Field high = times.field(pattern + "_HIGH");
        long placed = low.place(blinkCode(low, blink.low())) | high.place(blinkCode(high, blink.high()));
        pmmr.write(times, (pmmr.read(times) & ~(low.mask() | high.mask())) | placed);
    }

    /**
     * Blinks a drive's locate LED with pattern A, which is set to these times.
     *
     * @return what puts the LED and the pattern back
     */
    public Runnable locate(int drive, Blink blink) {
        require(
                List.of(register("SGICR"), register("SGPBR"), selector(drive)),
                Stream.concat(signalCodes().stream(), Stream.of(unit.constant("BLINK_BIAS")))
                        .toList());
        if (drive >= DIRECT_DRIVES && mode() == Mode.DIRECT) {
            throw new UnavailableException("SGPIO unit " + number + " is in direct mode, where it has pins for only "
                    + DIRECT_DRIVES + " drives; the others are on the other unit");
        }
        Runnable undo = restorer(List.of(selector(drive), register("SGPBR")));
        setBlink(Pattern.A, blink);
        setSignal(drive, Led.LOCATE, new Signal(Signal.Source.BLINK_A, false, false));
        return undo;
    }

    /**
     * Notes all of the unit's settings, and returns what puts them back.
     *
     * @hidden
     */
    @Internal
    public Runnable restorer() {
        requireKnown();
        return restorer(settingRegisters());
    }

    private Runnable restorer(List<Register> registers) {
        Map<Register, Long> values = new LinkedHashMap<>();
        registers.forEach(register -> values.put(register, pmmr.read(register)));
        return () -> values.forEach(pmmr::write);
    }

    private List<Register> settingRegisters() {
        return Stream.concat(
                        Stream.of("SGICR", "SGPBR", "SGSDLR", "SGSDUR").map(this::register),
                        IntStream.range(0, DRIVES).mapToObj(this::selector))
                .toList();
    }

    private long blinkCode(Field field, Duration time) {
        return LongStream.rangeClosed(0, field.maxValue())
                .filter(code -> blinkTime(code).equals(time))
                .findFirst()
                .orElseThrow(() -> new BadInputException("a blink time runs from " + Numbers.time(blinkTime(0)) + " to "
                        + Numbers.time(blinkTime(field.maxValue())) + " in steps of "
                        + Numbers.time(blinkTime(1).minus(blinkTime(0))) + ", so it cannot be " + Numbers.time(time)));
    }

    private Duration blinkTime(long code) {
        return Duration.ofSeconds(code + constant("BLINK_BIAS")).dividedBy(constant("BLINK_HZ"));
    }

    private List<Integer> perDrive(String lower, String upper, String fieldPrefix) {
        List<Integer> values = new ArrayList<>();
        for (Register register : List.of(register(lower), register(upper))) {
            long value = pmmr.read(register);
            for (int index = 0; index < DRIVES / 2; index++) {
                values.add((int) register.field(fieldPrefix + values.size()).extract(value));
            }
        }
        return values;
    }

    /** Turns places by drive into drives by place, and back. A number that is missing gives -1. */
    private static List<Integer> inverse(List<Integer> permutation) {
        return IntStream.range(0, DRIVES).mapToObj(permutation::indexOf).toList();
    }

    private boolean orderHoldsPlace() {
        return constant("ORDER_HOLDS_PLACE") != 0;
    }

    private void requireOrder() {
        require(List.of(register("SGSDLR"), register("SGSDUR")), List.of(unit.constant("ORDER_HOLDS_PLACE")));
    }

    private Register modeRegister() {
        require(List.of(register("SGICR")), List.of());
        return register("SGICR");
    }

    private Register blinkRegister() {
        require(List.of(register("SGPBR")), List.of(unit.constant("BLINK_BIAS")));
        return register("SGPBR");
    }

    private Register knownSelector(int drive) {
        require(List.of(selector(drive)), signalCodes());
        return selector(drive);
    }

    private List<Constant> signalCodes() {
        return Stream.concat(
                        Stream.of(Signal.Source.values()).map(this::selectCode), Stream.of(unit.constant("JOG_ON")))
                .toList();
    }

    private void require(List<Register> registers, List<Constant> constants) {
        List<Fact> facts = new ArrayList<>();
        for (Register register : registers) {
            facts.add(register);
            facts.addAll(register.fields());
        }
        facts.addAll(constants);
        UnknownFactsException.require("SGPIO", facts);
    }

    private Constant selectCode(Signal.Source source) {
        return unit.constant("SELECT_" + source);
    }

    private long constant(String name) {
        return unit.constant(name).value();
    }

    private Register selector(int drive) {
        return register("SGODSR" + checkDrive(drive) + "_");
    }

    private Register register(String name) {
        return unit.register(name + number);
    }
}
