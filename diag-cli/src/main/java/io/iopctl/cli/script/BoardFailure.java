package io.iopctl.cli.script;

/** The board did not do what the script expects, which ends the test. */
final class BoardFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BoardFailure(String message) {
        super(message);
    }
}
