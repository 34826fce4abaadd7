package io.iopctl.driver.internal;

import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.pci.Region;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Unit;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.time.Duration;

/** The peripheral registers, with what a unit's driver needs to use them: the map, the safety rules and a clock. */
public final class Pmmr {
    private final Region block;
    private final RegisterMap map;
    private final WriteGate gate;
    private final Clock clock;
    private final boolean transportUnitsAllowed;

    public Pmmr(Region block, RegisterMap map, WriteGate gate, Clock clock) {
        this(block, map, gate, clock, gate.isForced());
    }

    private Pmmr(Region block, RegisterMap map, WriteGate gate, Clock clock, boolean transportUnitsAllowed) {
        this.block = block;
        this.map = map;
        this.gate = gate;
        this.clock = clock;
        this.transportUnitsAllowed = transportUnitsAllowed;
    }

    /** For a board that is known to run no transport firmware, so that I2C0 and UART0 need no force. */
    public Pmmr withTransportUnits() {
        return new Pmmr(block, map, gate, clock, true);
    }

    public Unit unit(String name) {
        return map.unit(name);
    }

    /** The register's offset must be known. */
    public RegisterHandle handle(Register register) {
        return new RegisterHandle(register, block, register.offset(), Side.CORE);
    }

    public long read(Register register) {
        return handle(register).read();
    }

    public void write(Register register, long value) {
        handle(register).write(value);
    }

    public WriteGate gate() {
        return gate;
    }

    public Deadline deadline(Duration timeout) {
        return Deadline.after(timeout, clock);
    }

    public Clock clock() {
        return clock;
    }

    /** Refuses a unit that belongs to the transport core, unless the user insists. */
    public void admitTransportUnit(String name) {
        if (!transportUnitsAllowed) {
            throw new RefusedException("refused to use " + name + ": it belongs to the transport core, whose firmware"
                    + " may be using it. --force uses it all the same");
        }
    }

    /** Refuses a number that is not one of {@code count} like things, counted from 0. */
    public static int checkIndex(String what, int index, int count) {
        if (index < 0 || index >= count) {
            throw new BadInputException(
                    "there is no " + what + " " + index + ": the numbers run from 0 to " + (count - 1));
        }
        return index;
    }
}
