package io.iopctl.driver;

import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import java.util.Optional;
import java.util.function.Consumer;

/** How a board is opened. Immutable: each method returns a changed copy. */
public final class BoardOptions {
    RegisterMap map = RegisterMap.chip();
    Clock clock = Clock.SYSTEM;
    Optional<Consumer<String>> rehearsal = Optional.empty();
    boolean readOnly;
    boolean force;
    boolean assumeChip;

    private BoardOptions() {}

    public static BoardOptions defaults() {
        return new BoardOptions();
    }

    /** Uses a map with overlays. */
    public BoardOptions map(RegisterMap registerMap) {
        return changed(copy -> copy.map = registerMap);
    }

    public BoardOptions clock(Clock replacement) {
        return changed(copy -> copy.clock = replacement);
    }

    /** Refuses every write, and every read that has an effect or needs a borrowed window. */
    public BoardOptions readOnly(boolean on) {
        return changed(copy -> copy.readOnly = on);
    }

    /** Writes even while a kernel driver is bound, and to registers that are not confirmed for this chip. */
    public BoardOptions force(boolean on) {
        return changed(copy -> copy.force = on);
    }

    /** Takes the function for a 4138xx although nothing shows that it is one. */
    public BoardOptions assumeChip(boolean on) {
        return changed(copy -> copy.assumeChip = on);
    }

    /** Describes each write to the listener instead of making it. */
    public BoardOptions dryRun(Consumer<String> listener) {
        return changed(copy -> copy.rehearsal = Optional.of(listener));
    }

    private BoardOptions changed(Consumer<BoardOptions> change) {
        BoardOptions copy = new BoardOptions();
        copy.map = map;
        copy.clock = clock;
        copy.rehearsal = rehearsal;
        copy.readOnly = readOnly;
        copy.force = force;
        copy.assumeChip = assumeChip;
        change.accept(copy);
        return copy;
    }
}
