package io.iopctl.driver.health;

import io.iopctl.driver.Board;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Internal;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.OptionalInt;

/** The built-in self-test of the PCI header. On the 4138xx, firmware runs it (p154, p303). */
public final class Bist {
    /** What the PCI specification allows a function. */
    public static final Duration STANDARD_TIMEOUT = Duration.ofSeconds(2);

    private final Board board;
    private final RegisterHandle handle;

    public Bist(Board board) {
        this.board = board;
        handle = board.config().handle(RegisterMap.standardPci().unit("pci").register("BIST"));
    }

    /**
     * Refuses a function that has no self-test. It only reads.
     *
     * @hidden
     */
    @Internal
    public void checkOffered() {
        if (handle.read(field("CAPABLE")) == 0) {
            throw new UnavailableException(board.name() + " offers no built-in self-test: BIST.CAPABLE is 0");
        }
    }

    /**
     * Starts the test and waits for it.
     *
     * @return the completion code, 0 for a pass; empty if the test did not end in time
     */
    public OptionalInt run(Duration timeout) {
        checkOffered();
        board.gate().admitForReal("run the built-in self-test");
        board.returnWindow();
        handle.write(field("START").place(1));
        return Deadline.after(timeout, board.clock()).awaitValue(() -> {
            long value = handle.read();
            return field("START").isSet(value)
                    ? OptionalInt.empty()
                    : OptionalInt.of((int) field("CODE").extract(value));
        });
    }

    private Field field(String name) {
        return handle.register().field(name);
    }
}
