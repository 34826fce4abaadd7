package io.iopctl.driver.uart;

import io.iopctl.error.BadInputException;
import io.iopctl.regmap.RegisterMap;
import java.util.Locale;

/** A speed that the UART can make: its clock over 16 times a whole divisor (p667). */
public record BaudRate(long clockHertz, int divisor) {
    private static final int CLOCKS_PER_BIT = 16;
    private static final int LARGEST_DIVISOR = 0xFFFF;

    /** The two ends together may be off by about 5% before the last bit is sampled in the wrong place. */
    private static final double TOLERATED_PERCENT = 3;

    /** The nearest to a wanted speed. One that is too far off to work is refused. */
    public static BaudRate nearest(int baud, RegisterMap map) {
        if (baud <= 0) {
            throw new BadInputException("a speed must be more than 0 baud");
        }
        long clock = map.unit("uart").constant("CLOCK_HZ").value();
        long divisor = Math.round((double) clock / CLOCKS_PER_BIT / baud);
        BaudRate rate = new BaudRate(clock, (int) Math.max(1, Math.min(LARGEST_DIVISOR, divisor)));
        if (Math.abs(rate.errorPercent(baud)) > TOLERATED_PERCENT) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "the UART cannot make %d baud: the nearest is %.0f, which is %+.1f%% off",
                    baud,
                    rate.actual(),
                    rate.errorPercent(baud)));
        }
        return rate;
    }

    /** Bits a second; 0 for the divisor 0, which stops the port. */
    public double actual() {
        return divisor == 0 ? 0 : (double) clockHertz / CLOCKS_PER_BIT / divisor;
    }

    public double errorPercent(int wanted) {
        return 100 * (actual() - wanted) / wanted;
    }
}
