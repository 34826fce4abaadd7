package io.iopctl.emulator.internal.core;

import io.iopctl.emulator.internal.state.Cell;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A part that is built on first use, because most runs never touch it. Until then, a reset waits in a cell. */
public final class LazyPart<T extends Part> implements Part {
    private final Supplier<T> factory;
    private final Cell pending;
    private @Nullable T part;

    public LazyPart(Wiring wiring, String name, Supplier<T> factory) {
        this.factory = factory;
        pending = wiring.state().cell(name + ".pending-reset", 0);
    }

    public T get() {
        if (part == null) {
            part = factory.get();
        }
        deliverReset(part);
        return part;
    }

    @Override
    public void reset(Reset reset) {
        pending.set(Math.max(pending.get(), reset.code()));
        if (part != null) {
            deliverReset(part);
        }
    }

    private void deliverReset(T built) {
        if (pending.isSet()) {
            built.reset(Reset.ofCode(pending.get()));
            pending.set(0);
        }
    }
}
