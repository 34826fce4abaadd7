package io.iopctl.emulator.internal.sdma;

import io.iopctl.emulator.internal.atu.Upstream;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.memory.Sram;
import io.iopctl.internal.text.Hex;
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
        byte[] data = new byte[(int) count];
        for (int word = (int) Target.dwordOf(local); word < local + count; word += Integer.BYTES) {
            int value = across(sram.read(word));
            for (long at = Math.max(word, local); at < Math.min(word + Integer.BYTES, local + count); at++) {
                data[(int) (at - local)] = (byte) (value >>> Target.shift(at));
            }
        }
        damage(data);
        upstream.write(host, data);
    }

    void fromHost(Sram sram, Upstream upstream) {
        byte[] data = new byte[(int) count];
        upstream.read(host, data);
        damage(data);
        for (int word = (int) Target.dwordOf(local); word < local + count; word += Integer.BYTES) {
            int lanes = 0;
            int value = 0;
            for (long at = Math.max(word, local); at < Math.min(word + Integer.BYTES, local + count); at++) {
                lanes |= Target.lanes(at, 1);
                value |= Byte.toUnsignedInt(data[(int) (at - local)]) << Target.shift(at);
            }
            sram.write(word, lanes, across(value));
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

    private int across(int dword) {
        return swap ? Integer.reverseBytes(dword) : dword;
    }

    private void damage(byte[] data) {
        if (corrupt) {
            data[data.length / 2] ^= 1;
        }
    }
}
