package io.iopctl.driver.sc;

import io.iopctl.driver.config.HostInterface;
import io.iopctl.driver.internal.Pmmr;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.Internal;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Grants the internal buses to their initiators (p486, p497). A host that switches its own ATU off cannot undo it. */
public final class Arbiter {
    private static final String SUFFIX = "_DISABLE";

    private final Pmmr pmmr;
    private final Register control;
    private final Field hostAtu;
    private boolean writing;

    /** @hidden */
    @Internal
    public Arbiter(Pmmr pmmr, HostInterface host) {
        this.pmmr = pmmr;
        control = pmmr.unit("sc").register("IBACR");
        hostAtu = control.field(host.atuUnit() + SUFFIX);
    }

    /** Each initiator by name, and whether it gets the bus. */
    public Map<String, Boolean> grants() {
        long value = pmmr.read(control);
        Map<String, Boolean> grants = new LinkedHashMap<>();
        initiators().forEach((name, disable) -> grants.put(name, !disable.isSet(value)));
        return grants;
    }

    /**
     * Refuses, without any access, an unknown initiator or switching off the host's own ATU.
     *
     * @hidden
     */
    @Internal
    public void checkGrant(String initiator, boolean granted) {
        if (disableBit(initiator).equals(hostAtu) && !granted) {
            throw new RefusedException("refused to switch off " + initiator + " in the arbiter: it is the host's own"
                    + " way into the chip, so only a reset could switch it on again");
        }
    }

    public void setGrant(String initiator, boolean granted) {
        checkGrant(initiator, granted);
        long value = disableBit(initiator).insert(pmmr.read(control), granted ? 0 : 1);
        writing = true;
        try {
            pmmr.write(control, value & ~hostAtu.mask());
        } finally {
            writing = false;
        }
    }

    /**
     * Refuses a write to the arbiter's register that does not come from {@link #setGrant}. Force does not lift it.
     *
     * @hidden
     */
    @Internal
    public void checkWrite() {
        if (!writing) {
            throw new RefusedException("refused to write " + control.name() + " directly: setting " + hostAtu.name()
                    + " would cut the host off until a reset. 'iopctl sc arbiter INITIATOR on|off'"
                    + " switches the others");
        }
    }

    private Field disableBit(String initiator) {
        Field disable = initiators().get(initiator.toLowerCase(Locale.ROOT));
        if (disable == null) {
            throw new BadInputException("there is no initiator '" + initiator + "'; they are "
                    + String.join(", ", initiators().keySet()));
        }
        return disable;
    }

    private Map<String, Field> initiators() {
        Map<String, Field> initiators = new LinkedHashMap<>();
        control.knownFields().stream()
                .filter(field -> field.name().endsWith(SUFFIX))
                .sorted(Comparator.comparingInt(Field::lsb))
                .forEach(
                        field -> initiators.put(field.name().replace(SUFFIX, "").toLowerCase(Locale.ROOT), field));
        return initiators;
    }
}
