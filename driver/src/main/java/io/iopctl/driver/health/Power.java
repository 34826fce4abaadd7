package io.iopctl.driver.health;

import io.iopctl.driver.Board;
import io.iopctl.driver.config.PowerManagement;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Internal;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The power state of a function, set through PMCSR. The kernel is not told. */
public final class Power {
    /** The longest of the recovery times that the PCI specification demands, which is that of D3hot. */
    private static final Duration RECOVERY = Duration.ofMillis(10);

    private final Board board;
    private final RegisterHandle control;
    private final Field field;

    /** In the order of PMCSR's codes, from awake to asleep. */
    public enum State {
        D0,
        D1,
        D2,
        D3HOT;

        public String label() {
            return this == D3HOT ? "D3hot" : name();
        }
    }

    /** Refuses a function without power management. */
    public Power(Board board) {
        this.board = board;
        control = board.config().handle(RegisterMap.standardPci().unit("cap_pm").register("PMCSR"));
        field = control.register().field("POWER_STATE");
    }

    public State state() {
        return List.of(State.values()).get((int) control.read(field));
    }

    public List<State> supported() {
        PowerManagement abilities = abilities();
        return Stream.of(State.values())
                .filter(state -> (state != State.D1 || abilities.hasD1()) && (state != State.D2 || abilities.hasD2()))
                .toList();
    }

    /** Whether waking from D3hot resets the function. */
    public boolean wakingResets() {
        return !abilities().keepsStateInD3();
    }

    /**
     * Refuses a state that the function lacks, or cannot go to from where it is. It only reads.
     *
     * @hidden
     */
    @Internal
    public void checkReachable(State wanted) {
        if (!supported().contains(wanted)) {
            throw new UnavailableException(board.name() + " has no state " + wanted.label());
        }
        if (wanted != State.D0 && wanted.compareTo(state()) < 0) {
            throw new RefusedException(
                    board.name() + " cannot go from " + state().label() + " to " + wanted.label() + "; go to D0 first");
        }
    }

    /** Changes the state and waits. Configuration that is lost on the way from D3hot is put back. */
    public Restoration set(State wanted) {
        checkReachable(wanted);
        State before = state();
        if (before == wanted) {
            return Restoration.NONE;
        }
        board.gate().admit();
        SavedConfig saved = new SavedConfig(board);
        control.write(field, List.of(State.values()).indexOf(wanted));
        if (board.gate().isDryRun()) {
            return Restoration.NONE;
        }
        Deadline.after(RECOVERY, board.clock()).sleep();
        Restoration result = before == State.D3HOT ? saved.restore() : Restoration.NONE;
        if (state() != wanted) {
            throw new DeviceException(
                    board.name() + " was told to go to " + wanted.label() + ", but is in " + state().label());
        }
        return result;
    }

    private PowerManagement abilities() {
        return board.config()
                .powerManagement()
                .orElseThrow(() -> new UnavailableException(board.name() + " has its power management cut short"));
    }
}
