package io.iopctl.driver.gpio;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Numbers;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sixteen pins (p723 to p728). A set of pins is a mask, with pin 0 lowest. The unit has no set and clear registers,
 * so a change can race with firmware's.
 */
public final class Gpio {
    public static final int PINS = 16;

    private final Pmmr pmmr;
    private final RegisterHandle direction;
    private final RegisterHandle input;
    private final RegisterHandle latch;
    private final Field outputDisable;
    private final Field inputLevels;
    private final Field latchedLevels;

    /**
     * The pins at one moment.
     *
     * @param outputs the pins that are driven
     * @param latched the level that each pin has while it is driven
     * @param levels the levels seen at the pins
     */
    public record State(int outputs, int latched, int levels) {}

    /** @hidden */
    @Internal
    public Gpio(Pmmr pmmr) {
        this.pmmr = pmmr;
        Unit unit = pmmr.unit("gpio");
        direction = pmmr.handle(unit.register("GPOE"));
        input = pmmr.handle(unit.register("GPID"));
        latch = pmmr.handle(unit.register("GPOD"));
        outputDisable = unit.field("GPOE", "OUTPUT_DISABLE");
        inputLevels = unit.field("GPID", "INPUT");
        latchedLevels = unit.field("GPOD", "OUTPUT");
    }

    /** The set that holds just this pin. */
    public static int pin(int number) {
        return 1 << Pmmr.checkIndex("GPIO pin", number, PINS);
    }

    /**
     * The set that a list such as {@code 0-3,7} names.
     *
     * @hidden
     */
    @Internal
    public static int parsePins(String list) {
        int pins = 0;
        for (String part : list.split(",", -1)) {
            String[] ends = part.split("-|\\.\\.", 2);
            int first = Numbers.parse("a GPIO pin", ends[0], 0, PINS - 1);
            int last = Numbers.parse("a GPIO pin", ends[ends.length - 1], 0, PINS - 1);
            for (int number = Math.min(first, last); number <= Math.max(first, last); number++) {
                pins |= pin(number);
            }
        }
        return pins;
    }

    /**
     * The numbers of the pins in a set.
     *
     * @hidden
     */
    @Internal
    public static List<Integer> numbers(int pins) {
        return IntStream.range(0, PINS)
                .filter(number -> (pins & pin(number)) != 0)
                .boxed()
                .toList();
    }

    public State state() {
        return new State((int) outputDisable.extract(~direction.read()), (int) latch.read(latchedLevels), levels());
    }

    public int levels() {
        return (int) input.read(inputLevels);
    }

    /** Makes pins outputs, each at its bit of {@code levels}. The level is set first, so that no pin glitches. */
    public void drive(int pins, int levels) {
        change(latch, latchedLevels, pins, levels);
        makeOutputs(pins);
    }

    /** Drives pins at the levels that are latched for them. The enable is active low (p725). */
    public void makeOutputs(int pins) {
        change(direction, outputDisable, pins, 0);
    }

    public void makeInputs(int pins) {
        change(direction, outputDisable, pins, pins);
    }

    /** Gives some pins the direction and latched level that they had. */
    public void restore(int pins, State before) {
        makeInputs(pins & ~before.outputs());
        change(latch, latchedLevels, pins, before.latched());
        makeOutputs(pins & before.outputs());
    }

    private void change(RegisterHandle register, Field field, int pins, int bits) {
        long changed = field.place(pins);
        pmmr.gate().admit();
        if (changed != 0) {
            register.write((register.read() & ~changed) | field.place(bits & pins));
        }
    }
}
