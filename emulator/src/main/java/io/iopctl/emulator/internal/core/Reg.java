package io.iopctl.emulator.internal.core;

import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A live register. The bus reaches it through the map's access rules; its unit reaches it directly, and gives it
 * behaviour through hooks.
 */
public final class Reg {
    /** Asked before a bus access. A refused read gives 0, and a refused write does nothing. */
    public interface Guard {
        boolean allows(Side side, boolean write);
    }

    /** Told after a bus write, with the bits that were written as 1. */
    public interface Listener {
        void written(Side side, int ones);
    }

    private final Register definition;
    private final Cell cell;
    private final int sticky;
    private final List<Listener> listeners = new ArrayList<>();
    private Rules host;
    private Rules core;
    private int resetValue;
    private @Nullable IntUnaryOperator view;
    private @Nullable Guard guard;
    private @Nullable Runnable readEffect;

    Reg(BoardState state, Register definition) {
        this.definition = definition;
        host = Rules.of(definition, Side.HOST);
        core = Rules.of(definition, Side.CORE);
        long value = definition.reset().orElse(0);
        long kept = definition.has(Flag.STICKY) ? definition.mask() : 0;
        for (Field field : definition.fields()) {
            if (field.isKnown() && field.reset().isPresent()) {
                value = field.insert(value, field.reset().getAsLong());
            }
            kept |= field.flags().contains(Flag.STICKY) ? field.knownMask() : 0;
        }
        resetValue = (int) value;
        sticky = (int) kept;
        cell = state.cell(definition.qualifiedName(), value);
    }

    public Register definition() {
        return definition;
    }

    public int offset() {
        return (int) definition.offset();
    }

    /** The first of these fields that the register has: the two ATUs name some differently. */
    public Bits field(String name, String... otherNames) {
        for (String other : otherNames) {
            if (definition.findField(name).isEmpty()
                    && definition.findField(other).isPresent()) {
                return field(other);
            }
        }
        return new Bits(this, (int) definition.field(name).mask());
    }

    /** A field that may be missing or of unknown position. Then it has no bits, and always reads 0. */
    public Bits optionalField(String name) {
        return new Bits(
                this,
                definition.findField(name).map(Field::knownMask).orElse(0L).intValue());
    }

    /** The value as the hardware shows it. */
    public int get() {
        return view == null ? stored() : view.applyAsInt(stored());
    }

    /** The value without the bits that {@link #show} derives or forces. */
    public int stored() {
        return (int) cell.get();
    }

    public void set(int value) {
        cell.set(value & definition.mask());
    }

    /** Gives it a reset value that the map lacks: a strap, or what boot code would write. */
    public void preset(int value) {
        preset(-1, value);
    }

    void preset(int mask, int value) {
        resetValue = (resetValue & ~mask) | (value & mask);
        if (cell.isFresh()) {
            set(resetValue);
        }
    }

    /** Derives what is read from what is stored, after any earlier such rule. Faults act here, so none is stored. */
    public void show(IntUnaryOperator rule) {
        view = view == null ? rule : view.andThen(rule);
    }

    public void guard(Guard rule) {
        guard = rule;
    }

    /** Runs after a bus read has taken its value. */
    public void onRead(Runnable effect) {
        readEffect = effect;
    }

    public void onWrite(Listener listener) {
        listeners.add(listener);
    }

    void readOnly(int bits) {
        host = host.readOnly(bits);
        core = core.readOnly(bits);
    }

    public void reset(Reset reset) {
        int kept = reset == Reset.POWER_ON ? 0 : sticky;
        set((stored() & kept) | (resetValue & ~kept));
    }

    public int read(Side side) {
        if (guard != null && !guard.allows(side, false)) {
            return 0;
        }
        int value = get() & rules(side).readable();
        if (readEffect != null) {
            readEffect.run();
        }
        return value;
    }

    /** A bus write of the whole register. */
    public void write(Side side, int value) {
        write(side, -1, value);
    }

    void write(Side side, int touched, int value) {
        if (guard != null && !guard.allows(side, true)) {
            return;
        }
        int ones = value & touched;
        set(rules(side).afterWrite(stored(), touched, ones));
        for (int i = 0; i < listeners.size(); i++) {
            listeners.get(i).written(side, ones);
        }
    }

    private Rules rules(Side side) {
        return side == Side.HOST ? host : core;
    }
}
