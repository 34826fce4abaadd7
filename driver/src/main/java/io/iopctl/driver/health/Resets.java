package io.iopctl.driver.health;

import io.iopctl.driver.Board;
import io.iopctl.driver.mu.MessagingUnit;
import io.iopctl.driver.mu.ResetRequest;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.Cleanup;
import io.iopctl.time.Deadline;
import java.time.Duration;

/** Resets that save the configuration, wait for the function, and put the configuration back. */
public final class Resets {
    /** Linux's arcmsr leaves the chip alone for this long. No register is known to say that the reset is over. */
    private static final Duration INTERNAL_RESET_TIME = Duration.ofSeconds(2);

    private final Board board;

    public Resets(Board board) {
        this.board = board;
    }

    /** By the host's method: function-level reset, a trip through D3hot, or a reset of the bus. */
    public Restoration function() {
        board.gate().admitForReal("reset the function");
        SavedConfig saved = new SavedConfig(board);
        // The kernel also reports failure when the reset happened but the link was slow to return.
        Cleanup afterFailure = new Cleanup();
        afterFailure.add(saved::restore);
        try {
            board.function().reset();
        } catch (DeviceException e) {
            throw afterFailure.after(e);
        }
        return saved.restore();
    }

    /** The cores and the internal bus of a 4138xx, through its Messaging Unit (p774). The link stays up. */
    public Restoration internal() {
        MessagingUnit mu = board.mu();
        board.gate().admit();
        SavedConfig saved = new SavedConfig(board);
        mu.requestReset(ResetRequest.INTERNAL_BUS);
        if (board.gate().isDryRun()) {
            return Restoration.NONE;
        }
        Deadline.after(INTERNAL_RESET_TIME, board.clock()).sleep();
        return saved.restore();
    }
}
