package io.iopctl.driver.smcu;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Constant;
import io.iopctl.regmap.Unit;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** Which flipped bit gives which syndrome (p521 to p525). Those of fifteen data bits are not known. */
public final class Syndromes {
    private final Unit unit;

    /** @hidden */
    @Internal
    public Syndromes(Unit smcu) {
        unit = smcu;
    }

    public int ofDataBit(int bit) {
        return (int) constant(Pmmr.checkIndex("data bit", bit, Integer.SIZE)).value();
    }

    public OptionalInt dataBit(int syndrome) {
        return IntStream.range(0, Integer.SIZE)
                .filter(bit -> constant(bit).knownValue().equals(OptionalLong.of(syndrome)))
                .findFirst();
    }

    public OptionalInt checkBit(int syndrome) {
        return Integer.bitCount(syndrome) == 1 && fits(syndrome)
                ? OptionalInt.of(Integer.numberOfTrailingZeros(syndrome))
                : OptionalInt.empty();
    }

    /**
     * Refuses a mask that would change no check bit, or bits that the code does not have.
     *
     * @hidden
     */
    @Internal
    public int checkMask(int mask) {
        if (mask == 0 || !fits(mask)) {
            throw new BadInputException(
                    "a mask changes some of the " + checkBits() + " check bits, so it cannot be " + Hex.of(mask));
        }
        return mask;
    }

    private boolean fits(int syndrome) {
        return syndrome >>> checkBits() == 0;
    }

    private int checkBits() {
        return (int) unit.constant("CHECK_BITS").value();
    }

    private Constant constant(int bit) {
        return unit.constant("SYNDROME_" + bit);
    }
}
