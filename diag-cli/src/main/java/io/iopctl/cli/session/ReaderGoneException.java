package io.iopctl.cli.session;

/** The other end of a pipe has read enough, as {@code head} does. That ends the run, and deserves no message. */
public final class ReaderGoneException extends RuntimeException {
    private static final long serialVersionUID = 1L;
}
