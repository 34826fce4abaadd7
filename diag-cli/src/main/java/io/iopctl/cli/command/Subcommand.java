package io.iopctl.cli.command;

import io.iopctl.cli.output.Output;
import io.iopctl.cli.session.Session;
import io.iopctl.pci.Width;

/** A command, with the session that it runs in. */
abstract class Subcommand {
    final Session session;

    Subcommand(Session session) {
        this.session = session;
    }

    Output output() {
        return session.output();
    }

    /** A register's worth of an argument. */
    static int word(long value) {
        Width.DWORD.checkFits(value);
        return (int) value;
    }

    static String onOff(boolean on) {
        return on ? "on" : "off";
    }
}
