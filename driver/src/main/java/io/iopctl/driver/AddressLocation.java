package io.iopctl.driver;

import io.iopctl.driver.internal.Atlas;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import java.util.Optional;
import java.util.OptionalLong;

/** An address, used exactly as asked. */
record AddressLocation(Board board, Region region, long offset, Width width) implements Location {
    @Override
    public String name() {
        return region.name() + ":" + Hex.of(offset);
    }

    @Override
    public Optional<Register> register() {
        return new Atlas(board)
                .registersIn(region, offset, width).stream()
                        .filter(register -> register.width() == width.bits() && !register.has(Flag.ALIAS))
                        .findFirst();
    }

    @Override
    public Optional<Field> field() {
        return Optional.empty();
    }

    @Override
    public long readWhole() {
        if (!board.gate().allowsSideEffects()) {
            for (Register register : new Atlas(board).registersIn(region, offset, width)) {
                if (register.has(Flag.READ_EFFECT)) {
                    board.gate().admitForReal("read " + register.name() + ", which has an effect");
                }
            }
        }
        return region.read(offset, width);
    }

    @Override
    public OptionalLong write(long value) {
        region.write(offset, width, value);
        return OptionalLong.empty();
    }
}
