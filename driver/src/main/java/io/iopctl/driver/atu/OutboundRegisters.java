package io.iopctl.driver.atu;

import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.regmap.Field;
import java.util.function.Function;

/** The registers of one outbound window, without any policy. */
final class OutboundRegisters {
    private static final long SECTION_SIZE = 1L << Integer.SIZE;

    private final int index;
    private final RegisterHandle base;
    private final RegisterHandle translate;
    private final Field internalField;
    private final Field pciField;
    private final long size;

    OutboundRegisters(int index, Function<String, RegisterHandle> registers) {
        this.index = index;
        base = registers.apply(isIo() ? "OIOBAR" : "OUMBAR" + index);
        translate = registers.apply(isIo() ? "OIOWTVR" : "OUMWTVR" + index);
        internalField = isIo() ? AtuFields.address(base) : base.register().field("SECTION");
        pciField = AtuFields.address(translate);
        size = isIo() ? Long.lowestOneBit(pciField.mask()) : SECTION_SIZE;
    }

    /** Both address fields count in units of the window's size. */
    OutboundWindow read() {
        long baseValue = base.read();
        long translateValue = translate.read();
        return new OutboundWindow(
                index,
                internalField.extract(baseValue) * size,
                size,
                pciField.extract(translateValue) * size,
                ((baseValue & AtuFields.bitsOf(base, "BYTE_SWAP"))
                                | (translateValue & AtuFields.bitsOf(translate, "BYTE_SWAP")))
                        != 0,
                isIo() || (baseValue & AtuFields.bitsOf(base, "ENABLE")) != 0);
    }

    /** The window is off while its target changes. */
    void write(OutboundWindow wanted) {
        long enableBit = AtuFields.bitsOf(base, "ENABLE");
        long oldBase = base.read();
        long newBase = internalField.insert(oldBase, wanted.internalBase() / size);
        long newTranslate = pciField.insert(translate.read(), Long.divideUnsigned(wanted.pciBase(), size));
        if ((oldBase & enableBit) != 0) {
            base.write(oldBase & ~enableBit);
        }
        translate.write(AtuFields.withBits(newTranslate, AtuFields.bitsOf(translate, "BYTE_SWAP"), wanted.byteSwap()));
        newBase = AtuFields.withBits(newBase, AtuFields.bitsOf(base, "BYTE_SWAP"), wanted.byteSwap());
        base.write(AtuFields.withBits(newBase, enableBit, wanted.enabled()));
    }

    private boolean isIo() {
        return index == OutboundWindow.IO;
    }
}
