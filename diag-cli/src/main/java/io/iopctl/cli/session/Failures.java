package io.iopctl.cli.session;

import io.iopctl.error.DeviceException;
import io.iopctl.error.IopException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/** Turns whatever a command threw into a message and an exit code. */
public final class Failures {
    private Failures() {}

    /** Runs an action, and returns its exit code or that of its failure. */
    public static int reporting(PrintWriter err, BooleanSupplier verbose, IntSupplier action) {
        try {
            return action.getAsInt();
        } catch (InternalError e) {
            // Compiled code reports a bus error on a mapping late, and so outside the bindings.
            return report(
                    new DeviceException(
                            "a BAR's mapping was taken away in mid-access, by a reset, a removal or a"
                                    + " driver's claim; the last values may be wrong",
                            e),
                    err,
                    verbose.getAsBoolean());
        } catch (ReaderGoneException e) {
            throw e;
        } catch (RuntimeException e) {
            return report(e, err, verbose.getAsBoolean());
        }
    }

    private static int report(RuntimeException e, PrintWriter err, boolean verbose) {
        err.println("iopctl: "
                + (e instanceof IopException ? e.getMessage() : "internal error: " + e + "; -v shows where"));
        Stream.of(e.getSuppressed())
                .map(Throwable::getMessage)
                .filter(message -> !Objects.equals(message, e.getMessage()))
                .distinct()
                .forEach(message -> err.println("iopctl: and while cleaning up: " + message));
        if (verbose) {
            e.printStackTrace(err);
        }
        err.flush();
        return ExitCode.of(e);
    }
}
