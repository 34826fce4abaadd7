package io.iopctl.driver.vpd;

import io.iopctl.driver.Board;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.DeadlineException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.VpdStore;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import io.iopctl.time.Deadline;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;

/** The handshake of the VPD capability. On the 4138xx each transfer interrupts firmware, which answers it (p336). */
final class VpdRegisters implements VpdStore {
    /** As long as Linux waits. */
    private static final Duration TIMEOUT = Duration.ofMillis(125);

    private final Board board;
    private final RegisterHandle address;
    private final RegisterHandle data;
    private final Field flag;

    VpdRegisters(Board board) {
        this.board = board;
        Unit unit = RegisterMap.standardPci().unit("cap_vpd");
        address = board.config().handle(unit.register("VPD_ADDRESS"));
        data = board.config().handle(unit.register("VPD_DATA"));
        flag = address.register().field("FLAG");
    }

    @Override
    public byte[] read(int offset) {
        board.gate().admitForReal("read VPD, which takes a write of each address");
        transfer(offset, 0);
        return ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(data.read32())
                .array();
    }

    /** Data first, then the address with the flag set (p129, p284). */
    @Override
    public void write(int offset, byte[] dword) {
        data.write32(ByteBuffer.wrap(dword).order(ByteOrder.LITTLE_ENDIAN).getInt());
        transfer(offset, 1);
    }

    private void transfer(int offset, int direction) {
        address.write(
                flag.place(direction) | address.register().field("ADDRESS").place(offset));
        if (!Deadline.after(TIMEOUT, board.clock()).await(() -> address.read(flag) != direction)) {
            throw new DeadlineException(board.name() + " did not answer a VPD " + (direction == 0 ? "read" : "write")
                    + " at " + Hex.of(offset) + " within " + Numbers.time(TIMEOUT) + ". Check that its firmware runs");
        }
    }
}
