package io.iopctl.firmware;

import io.iopctl.driver.Board;
import io.iopctl.driver.mu.ResetRequest;
import io.iopctl.error.DeadlineException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Numbers;
import io.iopctl.time.Deadline;
import java.time.Duration;

/** Starts the firmware in the flash afresh, by a reset of the internal bus (p774). */
public final class Restart {
    /** Reset timings are not known, and an access during the reset could be aborted. */
    private static final Duration QUIET_TIME = Duration.ofMillis(500);

    private static final Duration POLL_PAUSE = Duration.ofMillis(100);

    /** The best sign of life that the board gave. */
    public enum Sign {
        /** The internal bus answers. The flash was at address 0 before too, so nothing tells whether code runs. */
        BUS_ANSWERS,
        /** The flash has left address 0, where a reset puts it, so boot code has run. */
        BOOT_CODE_RAN,
        /** Firmware answered the handshake. */
        FIRMWARE_ANSWERS
    }

    private Restart() {}

    /**
     * Resets, and waits until the board is back.
     *
     * @param handshake whether the new firmware follows firmware-protocol.md, and so must answer
     */
    public static Sign run(Board board, Duration timeout, boolean handshake) {
        board.gate().admitForReal("reset the board and wait for it");
        boolean hadBooted = board.pbi().flash().base() != 0;
        Sign wanted = handshake ? Sign.FIRMWARE_ANSWERS : hadBooted ? Sign.BOOT_CODE_RAN : Sign.BUS_ANSWERS;
        board.mu().requestReset(ResetRequest.INTERNAL_BUS);
        Deadline.after(QUIET_TIME, board.clock()).sleep();
        Deadline deadline = Deadline.after(timeout, board.clock());
        while (true) {
            boolean lastLook = deadline.passed();
            String missing;
            try {
                Sign sign = look(board, handshake);
                if (sign.compareTo(wanted) >= 0) {
                    return sign;
                }
                missing = handshake
                        ? "no firmware answers the handshake"
                        : "the flash is still at address 0, so its boot code has not run";
            } catch (DeviceException | UnavailableException e) {
                missing = String.valueOf(e.getMessage());
            }
            if (lastLook) {
                throw new DeadlineException(board.name() + " is not back " + Numbers.time(timeout)
                        + " after its reset: " + missing + ". 'iopctl flash restore' puts the earlier firmware back");
            }
            Deadline.after(POLL_PAUSE, board.clock()).sleep();
        }
    }

    private static Sign look(Board board, boolean handshake) {
        board.checkPresent();
        // Booting firmware sets up the inbound windows, so none stays borrowed or remembered between looks.
        board.guarded().configChanged();
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(board::returnWindow);
            if (handshake && board.mu().hello().isPresent()) {
                return Sign.FIRMWARE_ANSWERS;
            }
            return board.pbi().flash().base() != 0 ? Sign.BOOT_CODE_RAN : Sign.BUS_ANSWERS;
        }
    }
}
