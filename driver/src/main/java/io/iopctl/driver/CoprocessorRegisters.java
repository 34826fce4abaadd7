package io.iopctl.driver;

import io.iopctl.error.UnavailableException;
import java.util.Locale;
import java.util.regex.Pattern;

/** The interrupt controller and the timers (p565 to p640), which have no address on any bus. */
final class CoprocessorRegisters {
    private static final Pattern INTERRUPT_CONTROLLER = Pattern.compile(
            "ICU|INTBASE|INTSIZE|[IF]INTVEC|(INTPND|INTCTL|INTSTR|[IF]INTSRC)[0-3]?|IPR[0-7]?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern TIMERS =
            Pattern.compile("TIMERS?|WATCHDOG|(TMR|TCR|TRR)[01]?|TISR|WDTCR|WDTSR", Pattern.CASE_INSENSITIVE);

    private CoprocessorRegisters() {}

    /** Throws if a name that the map lacks is one of these units, or one of their registers. */
    static void refuse(String name) {
        if (INTERRUPT_CONTROLLER.matcher(name).matches()) {
            throw outOfReach(name, "the interrupt controller");
        }
        if (TIMERS.matcher(name).matches()) {
            throw outOfReach(name, "the timers and the watchdog");
        }
    }

    private static UnavailableException outOfReach(String name, String unit) {
        return new UnavailableException(name.toUpperCase(Locale.ROOT) + ": the registers of " + unit + " are in"
                + " coprocessor 6 of the XScale core; a host cannot reach them. Only code on the core can");
    }
}
