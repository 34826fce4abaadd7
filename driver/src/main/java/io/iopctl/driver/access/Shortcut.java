package io.iopctl.driver.access;

import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import org.jspecify.annotations.Nullable;

/**
 * The place in a back end's BAR where the long way to a register ends. What is looked up and checked along that way
 * depends on configuration space and the write gate alone, so until they change an access may go straight there.
 */
public final class Shortcut {
    private final GuardedFunction function;
    private final WriteGate gate;
    private final GuardedFunction.GuardedBar guard;
    private final Region bar;
    private final long offset;
    private final Width width;
    private final long allOnes;
    private final int version;
    private boolean knownUnwatched;

    /** A region that passes its accesses on to another. */
    public interface Source {
        /** Where an access that has just succeeded went, if the next would go there too. This makes no access. */
        @Nullable
        Shortcut shortcutTo(long offset, Width width);
    }

    Shortcut(GuardedFunction function, GuardedFunction.GuardedBar guard, Region bar, long offset, Width width) {
        this.function = function;
        this.gate = function.gate();
        this.guard = guard;
        this.bar = bar;
        this.offset = offset;
        this.width = width;
        this.allOnes = width.allOnes();
        this.version = function.configVersion();
    }

    public static @Nullable Shortcut through(Region region, long offset, Width width) {
        return region instanceof Source source ? source.shortcutTo(offset, width) : null;
    }

    boolean holds() {
        return version == function.configVersion();
    }

    long read() {
        long value = bar.read(offset, width);
        if (value == allOnes) {
            guard.explainAllOnes(offset);
        }
        return value;
    }

    boolean takesWrites() {
        return holds() && knownUnwatched && gate.allowsSideEffects();
    }

    /** Called after a write that went the long way, as only writers should pay for asking the watchers. */
    void noteWrite() {
        knownUnwatched = !guard.isWatched(offset, width);
    }

    void write(long value) {
        bar.write(offset, width, value);
        gate.countWrite();
    }
}
