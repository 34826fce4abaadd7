package io.iopctl.emulator;

import io.iopctl.emulator.internal.setup.Setup;
import io.iopctl.error.BadInputException;

/** Which board to emulate: the text after {@code emu:} in a device name. docs/emulator.md lists the keys. */
public final class EmulatorOptions {
    private final String text;
    private final Setup setup;

    private EmulatorOptions(String text) {
        this.text = text;
        this.setup = Setup.parse(text);
    }

    /**
     * Reads {@code KEY=VALUE,...}, which may be empty.
     *
     * @throws BadInputException for an unknown key, value or fault, naming the choices
     */
    public static EmulatorOptions parse(String text) {
        return new EmulatorOptions(text);
    }

    Setup setup() {
        return setup;
    }

    /** The text that was parsed. */
    @Override
    public String toString() {
        return text;
    }
}
