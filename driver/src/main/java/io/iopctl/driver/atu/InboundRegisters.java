package io.iopctl.driver.atu;

import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.regmap.Field;
import java.util.Optional;
import java.util.function.Function;

/** The registers of one inbound window or the ROM window, without any policy. */
final class InboundRegisters {
    private final int index;
    private final RegisterHandle base;
    private final Optional<RegisterHandle> upperBase;
    private final RegisterHandle limit;
    private final RegisterHandle translate;
    private final RegisterHandle upperTranslate;
    private final long limitBits;
    private final long disableBit;
    private final long targetBits;
    private final long swapBit;
    private final Field section;

    /** The three registers that say what a window shows, exactly as they read. */
    record Setting(long limit, long translate, long upperTranslate) {}

    InboundRegisters(int index, Function<String, RegisterHandle> registers) {
        boolean rom = index == InboundWindow.ROM;
        this.index = index;
        base = registers.apply(rom ? "ERBAR" : "IABAR" + index);
        upperBase = rom ? Optional.empty() : Optional.of(registers.apply("IAUBAR" + index));
        limit = registers.apply(rom ? "ERLR" : "IALR" + index);
        translate = registers.apply(rom ? "ERTVR" : "IATVR" + index);
        upperTranslate = registers.apply(rom ? "ERUTVR" : "IAUTVR" + index);
        limitBits = AtuFields.firstOf(limit, "LIMIT", "MASK").mask();
        disableBit = AtuFields.bitsOf(limit, "CLAIM_DISABLE");
        targetBits = AtuFields.address(translate).mask();
        swapBit = AtuFields.bitsOf(translate, "BYTE_SWAP");
        section = AtuFields.address(upperTranslate);
    }

    int index() {
        return index;
    }

    /** Where the base register is in the ATU's block, which tells the number of its BAR. */
    long baseOffset() {
        return base.register().offset();
    }

    long smallestSize() {
        return Long.lowestOneBit(limitBits & targetBits);
    }

    long largestSize() {
        return Long.highestOneBit(limitBits);
    }

    boolean canSwap() {
        return swapBit != 0;
    }

    InboundWindow read() {
        return decode(setting());
    }

    Setting setting() {
        return new Setting(limit.read(), translate.read(), upperTranslate.read());
    }

    InboundWindow decode(Setting setting) {
        long baseValue = base.read();
        boolean io = (baseValue & AtuFields.bitsOf(base, "IO_SPACE")) != 0;
        boolean wide = !io && (baseValue & AtuFields.bitsOf(base, "TYPE")) != 0;
        long upper = wide ? upperBase.map(RegisterHandle::read).orElse(0L) : 0;
        boolean enabled = index == InboundWindow.ROM
                ? (baseValue & AtuFields.bitsOf(base, "ENABLE")) != 0
                : (setting.limit() & disableBit) == 0;
        return new InboundWindow(
                index,
                io,
                upper << Integer.SIZE | (baseValue & AtuFields.address(base).mask()),
                sizeOf(setting),
                section.extract(setting.upperTranslate()) << Integer.SIZE | (setting.translate() & targetBits),
                (setting.translate() & swapBit) != 0,
                enabled);
    }

    long sizeOf(Setting setting) {
        return Long.lowestOneBit(setting.limit() & limitBits);
    }

    /** A setting that makes the wanted window. Bits without a known meaning stay as they are. */
    Setting encode(Setting old, InboundWindow wanted) {
        long newLimit = (old.limit() & ~limitBits) | (-wanted.size() & limitBits);
        long newTranslate = (old.translate() & ~targetBits) | (wanted.target() & targetBits);
        return new Setting(
                AtuFields.withBits(newLimit, disableBit, !wanted.enabled()),
                AtuFields.withBits(newTranslate, swapBit, wanted.byteSwap()),
                section.insert(old.upperTranslate(), wanted.target() >>> Integer.SIZE));
    }

    /** The three registers cannot change at once, so the window claims nothing meanwhile (81341 manual, p169). */
    void write(Setting from, Setting to) {
        if (disableBit != 0) {
            limit.write(from.limit() | disableBit);
        }
        translate.write(to.translate());
        if (to.upperTranslate() != from.upperTranslate()) {
            upperTranslate.write(to.upperTranslate());
        }
        limit.write(to.limit());
    }

    /** For window 3, which no host enumerates. */
    void writeBase(long pciBase) {
        long addressBits = AtuFields.address(base).mask();
        Field type = base.register().field("TYPE");
        long upper = pciBase >>> Integer.SIZE;
        long value = (base.read() & ~addressBits) | (pciBase & addressBits);
        base.write(AtuFields.withBits(value, Long.highestOneBit(type.mask()), upper != 0));
        upperBase.ifPresent(handle -> handle.write(upper));
    }

    void writeRomEnable(boolean enable) {
        base.write(base.register().field("ENABLE"), enable ? 1 : 0);
    }
}
