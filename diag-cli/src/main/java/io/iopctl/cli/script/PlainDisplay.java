package io.iopctl.cli.script;

import io.iopctl.cli.session.Session;
import io.iopctl.driver.Location;
import io.iopctl.internal.text.Hex;

/** Bare registers, assignments and expressions in a script: one line for a value, and none for a write. */
record PlainDisplay(Session session) implements LineInterpreter.Display {
    @Override
    public void register(Location location) {
        Machine.print(session, location.name() + " = " + Hex.of(location.read()));
    }

    @Override
    public void assign(Location location, long value) {
        location.write(value);
    }

    @Override
    public void value(long value) {
        Machine.print(session, Long.toUnsignedString(value));
    }
}
