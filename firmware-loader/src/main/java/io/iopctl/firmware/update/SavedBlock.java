package io.iopctl.firmware.update;

import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.internal.Sha256;
import io.iopctl.internal.text.Hex;
import java.io.IOException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A journal's line about one block.
 *
 * @param oldDigest of the contents before the write
 * @param newDigest of the contents after it
 * @param leftDigest of what was there after the chip last failed; {@code -} if it never did
 */
record SavedBlock(Block block, String oldDigest, String newDigest, State state, String leftDigest) {
    private static final Pattern LINE = Pattern.compile("(\\d{1,9}) 0x(\\p{XDigit}{1,8}) (\\d{1,8})"
            + " (\\p{XDigit}{64}) (\\p{XDigit}{64}) (settled|programming|erasing) (-|\\p{XDigit}{64})");

    /** What may have happened to the block since it was last verified. */
    enum State {
        SETTLED,
        PROGRAMMING,
        ERASING
    }

    static SavedBlock of(Step step) {
        return new SavedBlock(step.block(), Sha256.of(step.present()), Sha256.of(step.wanted()), State.SETTLED, "-");
    }

    static SavedBlock parse(String text) throws IOException {
        Matcher line = LINE.matcher(text);
        if (!line.matches()) {
            throw new IOException("a block line is damaged");
        }
        Block block = new Block(
                Integer.parseInt(line.group(1)), Long.parseLong(line.group(2), 16), Integer.parseInt(line.group(3)));
        return new SavedBlock(
                block,
                line.group(4),
                line.group(5),
                State.valueOf(line.group(6).toUpperCase(Locale.ROOT)),
                line.group(7));
    }

    boolean isSettled() {
        return state == State.SETTLED;
    }

    boolean isOldOrNew(String digest) {
        return digest.equals(oldDigest) || digest.equals(newDigest);
    }

    SavedBlock in(State next) {
        return new SavedBlock(block, oldDigest, newDigest, next, leftDigest);
    }

    SavedBlock leftAs(String digest) {
        return new SavedBlock(block, oldDigest, newDigest, state, digest);
    }

    String line() {
        return block.index() + " " + Hex.of(block.offset()) + " " + block.size() + " " + oldDigest + " " + newDigest
                + " " + state.name().toLowerCase(Locale.ROOT) + " " + leftDigest;
    }
}
