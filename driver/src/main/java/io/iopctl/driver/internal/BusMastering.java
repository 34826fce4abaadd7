package io.iopctl.driver.internal;

import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;

/** The bus master bit, on while anyone needs it and then as it was found. */
public final class BusMastering {
    private final RegisterHandle command;
    private final Field busMaster;
    private int holders;
    private boolean turnOffAfterwards;

    public BusMastering(ConfigSpace config) {
        Register register = RegisterMap.standardPci().unit("pci").register("COMMAND");
        command = config.handle(register);
        busMaster = register.field("BUS_MASTER");
    }

    /** Turns it on. Pair it with {@link #release}. */
    public void acquire() {
        ensureOn();
        holders++;
    }

    /** For a holder that may have lost it to a reset or to someone's write. */
    public void ensureOn() {
        if (command.read(busMaster) == 0) {
            command.write(busMaster, 1);
            turnOffAfterwards = true;
        }
    }

    public void release() {
        if (--holders == 0 && turnOffAfterwards) {
            stop();
        }
    }

    /** Turns it off whoever holds it, to stop a transfer that will not end. */
    public void stop() {
        turnOffAfterwards = false;
        command.write(busMaster, 0);
        // The completion of this read cannot overtake writes that the device has already sent.
        command.read();
    }
}
