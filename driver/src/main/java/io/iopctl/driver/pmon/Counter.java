package io.iopctl.driver.pmon;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.BadInputException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.Internal;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import java.util.function.Function;

/** A counter whose lock is held. Closing stops it and frees the lock. */
public final class Counter implements AutoCloseable {
    private final int number;
    private final RegisterHandle command;
    private final RegisterHandle events;
    private final RegisterHandle status;
    private final RegisterHandle data;

    /** What the status register said before this reader took the lock. */
    public record Status(boolean locked, boolean running) {
        public boolean isFree() {
            return !locked && !running;
        }
    }

    Counter(Pmmr pmmr, int number) {
        this.number = number;
        Function<String, RegisterHandle> named =
                name -> pmmr.handle(pmmr.unit("pmon").register("PMON_" + name + number));
        command = named.apply("CMD");
        events = named.apply("EVR");
        status = named.apply("STS");
        data = named.apply("DATA");
    }

    public int number() {
        return number;
    }

    /** Counts an event from 0. */
    public void start(Event event) {
        Register selection = events.register();
        long selected = selection.field("INC_EVENT").place(event.code())
                | selection.field("INC_SOURCE").place(event.source())
                | selection.field("INC_OCCURRENCE").place(event.edges() ? 1 : 0);
        // A new selection acts at once, so the counter must be idle (p753).
        order("reset");
        events.write(selected);
        order("start");
        if (!lock().running()) {
            throw new UnavailableException("PMON counter " + number + " does not start. The unit may have to be enabled"
                    + " in PMONEN (p746), whose fields are not known; poke it, and try again");
        }
    }

    /** The count since the start or the last call. The live count cannot be read, only sampled (p730). */
    public long take() {
        order("sample and restart");
        return data.read();
    }

    /**
     * Loads a value into the stopped counter and samples it again, which needs no event (p751).
     *
     * @hidden
     */
    @Internal
    public int roundTrip(int value) {
        order("reset");
        data.write32(value);
        order("preload");
        data.write32(~value);
        order("sample");
        return data.read32();
    }

    @Override
    public void close() {
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(this::unlock);
            order("reset");
        }
    }

    /** Reading the status takes the lock, if it was free (p754). */
    Status lock() {
        long value = status.read();
        return new Status(
                status.register().field("IN_USE").isSet(value),
                status.register().field("ACTIVE").isSet(value));
    }

    void unlock() {
        status.write(status.register().field("IN_USE").mask());
    }

    /** With every other bit 0, a command has no trigger and no condition, and acts at once (p737, p756). */
    private void order(String name) {
        Field opcode = command.register().field("OPCODE");
        long code = opcode.values().entrySet().stream()
                .filter(value -> value.getValue().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "an overlay has left " + opcode.qualifiedName() + " without a value named \"" + name + "\""))
                .getKey();
        command.write(opcode.place(code));
    }
}
