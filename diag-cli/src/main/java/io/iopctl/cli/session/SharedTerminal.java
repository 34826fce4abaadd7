package io.iopctl.cli.session;

import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** The user's terminal under JLine, which allows one at a time: a console inside the REPL borrows the REPL's. */
public final class SharedTerminal {
    private @Nullable Terminal open;

    /** Something done with the terminal. */
    @FunctionalInterface
    public interface Use {
        void with(Terminal terminal) throws IOException;
    }

    public void use(Use use) {
        try {
            if (open != null) {
                use.with(open);
                return;
            }
            // The exec provider drives the terminal through stty, and so loads no native library.
            try (Terminal terminal = TerminalBuilder.builder()
                    .system(true)
                    .provider("exec")
                    .dumb(true)
                    .nativeSignals(false)
                    .build()) {
                open = terminal;
                use.with(terminal);
            } finally {
                open = null;
            }
        } catch (IOException e) {
            throw new DeviceException("cannot use the terminal: " + UserFiles.reason(e), e);
        }
    }
}
