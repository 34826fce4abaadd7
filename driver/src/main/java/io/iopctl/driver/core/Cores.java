package io.iopctl.driver.core;

import io.iopctl.driver.Board;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.Internal;
import io.iopctl.regmap.Constant;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Unit;
import io.iopctl.regmap.UnknownFactsException;
import java.util.List;

/**
 * Holds and releases the cores through PCSR (p773). Which bit is which core, and which level holds it, must come from
 * an overlay. Core 0 runs the transport firmware, core 1 the application.
 */
public final class Cores {
    public static final int COUNT = 2;

    private final Board board;
    private final Unit atu;

    /** @hidden */
    @Internal
    public Cores(Board board) {
        this.board = board;
        atu = board.map().unit(board.hostInterface().atuUnit());
    }

    /**
     * Refuses, naming every fact that is missing or cannot be right.
     *
     * @hidden
     */
    @Internal
    public void requireFacts() {
        List<Constant> facts = List.of(bitOf(0), bitOf(1), holdLevel());
        UnknownFactsException.require("controlling the cores", facts);
        if (facts.stream().anyMatch(fact -> (fact.value() & ~1L) != 0) || bitOf(0).value() == bitOf(1).value()) {
            throw new BadInputException("in the overlay, CORE0_RESET_BIT and CORE1_RESET_BIT must be 0 and 1 in some"
                    + " order, counted within PCSR.CORE_RESET, and CORE_HOLD_LEVEL must be 0 or 1");
        }
    }

    public boolean isHeld(int core) {
        checkCore(core);
        requireFacts();
        return (pcsr().read(resetField()) >>> bitOf(core).value() & 1)
                == holdLevel().value();
    }

    /** Holds a core in reset or lets it start, and reads the result back. */
    public void setHeld(int core, boolean held) {
        checkCore(core);
        requireFacts();
        long bit = 1L << bitOf(core).value();
        long others = pcsr().read(resetField()) & ~bit;
        pcsr().write(resetField(), held == (holdLevel().value() == 1) ? others | bit : others);
        if (!board.gate().isDryRun() && isHeld(core) != held) {
            throw new DeviceException(
                    "core " + core + " of " + board.name() + " is still " + (held ? "running" : "held")
                            + ": PCSR.CORE_RESET did not take the write, so the host may have no right to it");
        }
    }

    private RegisterHandle pcsr() {
        return board.atu().handle(atu.register("PCSR"));
    }

    private Field resetField() {
        return atu.field("PCSR", "CORE_RESET");
    }

    private Constant bitOf(int core) {
        return atu.constant("CORE" + core + "_RESET_BIT");
    }

    private Constant holdLevel() {
        return atu.constant("CORE_HOLD_LEVEL");
    }

    private static void checkCore(int core) {
        if (core < 0 || core >= COUNT) {
            throw new BadInputException("the cores are 0 and 1, not " + core);
        }
    }
}
