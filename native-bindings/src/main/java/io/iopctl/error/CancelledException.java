package io.iopctl.error;

/** The thread was interrupted. Its flag is cleared, so that clean-up can still wait for the device. */
public class CancelledException extends IopException {
    private static final long serialVersionUID = 1L;

    public CancelledException() {
        super("interrupted", null);
    }

    /** Long loops call this at points where stopping is safe. */
    public static void throwIfInterrupted() {
        if (Thread.interrupted()) {
            throw new CancelledException();
        }
    }
}
