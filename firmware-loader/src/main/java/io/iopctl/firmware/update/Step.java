package io.iopctl.firmware.update;

import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.flash.Flash;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** What happens to one block. */
public final class Step {
    private final Block block;
    private final byte[] present;
    private final byte[] wanted;
    private final Action action;

    /** The least that gets a block from what it holds to what it should. */
    public enum Action {
        KEEP,
        PROGRAM,
        ERASE,
        ERASE_AND_PROGRAM;

        public boolean erases() {
            return this == ERASE || this == ERASE_AND_PROGRAM;
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** A block that was cut off is erased whatever it reads as, since its cells may be only just on the right side. */
    Step(Block block, byte[] present, byte[] wanted, boolean cutOff) {
        this.block = block;
        this.present = present;
        this.wanted = wanted;
        if (cutOff || !Bits.allSetIn(wanted, present)) {
            action = Arrays.equals(wanted, Flash.erased(wanted.length)) ? Action.ERASE : Action.ERASE_AND_PROGRAM;
        } else {
            action = Arrays.equals(present, wanted) ? Action.KEEP : Action.PROGRAM;
        }
    }

    public Block block() {
        return block;
    }

    public Action action() {
        return action;
    }

    /** How many bytes will be different afterwards. */
    public int changedBytes() {
        return (int) IntStream.range(0, wanted.length)
                .filter(at -> present[at] != wanted[at])
                .count();
    }

    boolean changes() {
        return action != Action.KEEP;
    }

    byte[] present() {
        return present;
    }

    byte[] wanted() {
        return wanted;
    }
}
