package io.iopctl.emulator.internal.flash;

import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.Fault;
import io.iopctl.emulator.internal.setup.FaultKind;
import io.iopctl.emulator.internal.setup.FlashPart;
import java.nio.ByteBuffer;
import java.util.List;

/** What the flash keeps without power: its cells and lock bits. Cells are stored inverted, so new memory is erased. */
final class FlashArray {
    private final FlashPart part;
    private final ByteBuffer inverted;
    private final ByteBuffer locks;
    private final List<Fault> stuckBits;
    private final List<Fault> stuckLocks;

    FlashArray(Wiring wiring) {
        part = wiring.keys().flash();
        inverted = wiring.state().section("flash.inverted", FlashPart.SIZE);
        locks = wiring.state().section("flash.locks", FlashPart.SIZE / FlashPart.BOOT_BLOCK_BYTES);
        stuckBits = wiring.faults(FaultKind.FLASH_STUCK);
        stuckLocks = wiring.faults(FaultKind.FLASH_LOCKED);
    }

    int read(int dword) {
        int value = ~inverted.getInt(dword);
        for (Fault fault : stuckBits) {
            int offset = fault.number(0) + fault.number(1) / Byte.SIZE;
            if (Target.dwordOf(offset) == dword) {
                int bit = Target.shift(offset) + fault.number(1) % Byte.SIZE;
                value = (value & ~(1 << bit)) | (fault.number(2) << bit);
            }
        }
        return value;
    }

    /** Programming only clears bits. */
    void program(int offset, int value) {
        inverted.put(offset, (byte) (inverted.get(offset) | ~value));
    }

    void erase(int start, int length) {
        inverted.put(start, new byte[length]);
    }

    boolean isLocked(int offset) {
        int block = part.blockOf(offset);
        for (Fault fault : stuckLocks) {
            if (fault.number(0) == block) {
                return true;
            }
        }
        return locks.get(block) != 0;
    }

    void setLocked(int offset, boolean locked) {
        locks.put(part.blockOf(offset), (byte) (locked ? 1 : 0));
    }

    void unlockAll() {
        locks.put(0, new byte[locks.capacity()]);
    }
}
