package io.iopctl.emulator.internal.core;

import io.iopctl.regmap.Access;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;

/** What accesses from one side do to each bit of a register. */
record Rules(int readable, int writable, int clearedByOne, int setByOne) {
    static Rules of(Register register, Side side) {
        if (register.fields().isEmpty()) {
            return new Rules(-1, (int) register.mask(), 0, 0);
        }
        int hidden = bits(register, side, Access.WO) | bits(register, side, Access.NA);
        return new Rules(
                ~hidden,
                bits(register, side, Access.RW) | bits(register, side, Access.WO),
                bits(register, side, Access.RC),
                bits(register, side, Access.RS));
    }

    Rules readOnly(int bits) {
        return new Rules(readable, writable & ~bits, clearedByOne & ~bits, setByOne & ~bits);
    }

    int afterWrite(int before, int touched, int ones) {
        int replaced = writable & touched;
        return ((before & ~replaced) | (ones & (replaced | setByOne))) & ~(ones & clearedByOne);
    }

    private static int bits(Register register, Side side, Access access) {
        long bits = 0;
        for (Field field : register.fields()) {
            bits |= rule(field, side) == access ? field.knownMask() : 0;
        }
        return (int) bits;
    }

    /** A rule that the map does not know is taken from the other side, and failing that is read and write. */
    private static Access rule(Field field, Side side) {
        if (field.access(side) != Access.UNKNOWN) {
            return field.access(side);
        }
        Access other = field.access(side == Side.HOST ? Side.CORE : Side.HOST);
        return other == Access.UNKNOWN || other == Access.NA ? Access.RW : other;
    }
}
