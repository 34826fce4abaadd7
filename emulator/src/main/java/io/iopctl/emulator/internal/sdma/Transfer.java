package io.iopctl.emulator.internal.sdma;

import io.iopctl.emulator.internal.atu.Upstream;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.memory.Sram;
import io.iopctl.internal.text.Hex;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/**
 * One transfer, as its channel's registers describe it.
 *
 * @param local an offset in SRAM
 * @param swap whether the bytes of each dword are reversed
 * @param corrupt whether an injected fault flips a bit on the way
 */
record Transfer(long host, long local, long count, boolean swap, boolean corrupt) {
    void toHost(Sram sram, Upstream upstream) {
        ByteBuffer words = wholeWords();
        for (int at = 0; at < words.capacity(); at += Integer.BYTES) {
            words.putInt(at, sram.read(firstWord() + at));
        }
        byte[] data = new byte[(int) count];
        words.get(skipped(), data);
        damage(data);
        upstream.write(host, data);
    }

    void fromHost(Sram sram, Upstream upstream) {
        byte[] data = new byte[(int) count];
        upstream.read(host, data);
        damage(data);
        ByteBuffer words = wholeWords().put(skipped(), data);
        for (int at = 0; at < words.capacity(); at += Integer.BYTES) {
            int from = Math.max(at, skipped());
            int to = Math.min(at + Integer.BYTES, skipped() + data.length);
            sram.write(firstWord() + at, Target.lanes(from, to - from), words.getInt(at));
        }
    }

    /** Why the channel cannot make this transfer, if it cannot. */
    Optional<String> problem(Sram sram, long maxCount) {
        if (count == 0 || count > maxCount) {
            return Optional.of("the count is " + count + ", and must be 1 to " + maxCount);
        }
        if (local + count > sram.size()) {
            return Optional.of(count + " bytes at SRAM offset " + Hex.of(local) + " run past the end of the SRAM");
        }
        if (swap && (local | count) % Integer.BYTES != 0) {
            return Optional.of("byte swap is on, and the SRAM offset or the count is not a multiple of 4");
        }
        return Optional.empty();
    }

    /** Room for every SRAM word that the transfer touches. Its byte order does the swap. */
    private ByteBuffer wholeWords() {
        int bytes = (int) Target.dwordOf(skipped() + count + Integer.BYTES - 1);
        return ByteBuffer.allocate(bytes).order(swap ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    private int firstWord() {
        return (int) Target.dwordOf(local);
    }

    /** The bytes of the first word that lie before the transfer. */
    private int skipped() {
        return (int) local - firstWord();
    }

    private void damage(byte[] data) {
        if (corrupt) {
            data[data.length / 2] ^= 1;
        }
    }
}
