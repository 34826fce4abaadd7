package io.iopctl.cli.command;

import io.iopctl.cli.output.Output;
import io.iopctl.cli.session.Session;
import io.iopctl.pci.Width;

/** A command, with the session that it runs in. */
public abstract class Subcommand {
    protected final Session session;

    protected Subcommand(Session session) {
        this.session = session;
    }

    protected Output output() {
        return session.output();
    }

    /** A register's worth of an argument. */
    public static int word(long value) {
        Width.DWORD.checkFits(value);
        return (int) value;
    }

    public static String onOff(boolean on) {
        return on ? "on" : "off";
    }
}
