package io.iopctl.emulator.internal.core;

import io.iopctl.emulator.internal.state.Cell;
import java.util.List;

/** A state machine's state, kept in a cell by its place in the enum. It starts as the first. */
public final class Choice<E extends Enum<E>> {
    private final Cell cell;
    private final List<E> values;

    public Choice(Wiring wiring, String name, Class<E> type) {
        cell = wiring.state().cell(name, 0);
        values = List.of(type.getEnumConstants());
    }

    public E get() {
        return values.get(Math.floorMod(cell.get(), values.size()));
    }

    public void set(E value) {
        cell.set(values.indexOf(value));
    }
}
