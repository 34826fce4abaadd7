package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.session.Host;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.uart.Uart;
import io.iopctl.error.CancelledException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.time.Deadline;
import java.io.IOException;
import java.time.Duration;
import org.jline.terminal.Attributes;

/** Joins the user's terminal to a port, until Ctrl-] is pressed. */
final class UartConsole {
    private static final int LEAVE = 0x1D;

    /** At 115200 baud, even a FIFO of 16 bytes lasts longer than this. */
    private static final Duration IDLE = Duration.ofMillis(1);

    private final Session session;
    private final Host host;
    private final Uart uart;

    UartConsole(Session session, Uart uart) {
        this.session = session;
        this.uart = uart;
        host = session.host();
    }

    static void show(Host host, byte[] data) {
        try {
            host.rawOut().write(data);
            host.rawOut().flush();
        } catch (IOException e) {
            throw new DeviceException("cannot write what was received: " + UserFiles.reason(e), e);
        }
    }

    void run() {
        session.output().note("connected to " + uart.name() + "; Ctrl-] leaves");
        session.terminal().use(terminal -> {
            Attributes cooked = terminal.enterRawMode();
            try {
                Attributes raw = terminal.getAttributes();
                raw.setLocalFlag(Attributes.LocalFlag.ISIG, false); // Ctrl-C is for the far end.
                terminal.setAttributes(raw);
                relay();
            } finally {
                terminal.setAttributes(cooked);
                session.output().print("\n");
            }
        });
        uart.takeErrors().forEach(error -> session.output().note("there was a line error: " + Subcommand.label(error)));
    }

    private void relay() throws IOException {
        while (true) {
            CancelledException.throwIfInterrupted();
            boolean busy = showReceived();
            if (host.in().available() > 0) {
                int key = host.in().read();
                if (key == LEAVE || key < 0) {
                    return;
                }
                uart.send(new byte[] {(byte) key}, this::showReceived);
            } else if (!busy) {
                Deadline.after(IDLE, host.clock()).sleep();
            }
        }
    }

    private boolean showReceived() {
        byte[] data = uart.receive(Integer.MAX_VALUE);
        if (data.length > 0) {
            show(host, data);
        }
        return data.length > 0;
    }
}
