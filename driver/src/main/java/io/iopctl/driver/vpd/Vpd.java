package io.iopctl.driver.vpd;

import io.iopctl.driver.Board;
import io.iopctl.driver.internal.WriteGate;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.VpdStore;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The vital product data of one board, under its safety rules. */
public final class Vpd {
    private final Board board;
    private final VpdStore store;

    /** Goes through the capability's registers, so even reading counts as a write. */
    public Vpd(Board board) {
        this(board, new VpdRegisters(board));
    }

    /** Goes through another store, such as the kernel's. */
    public Vpd(Board board, VpdStore store) {
        this.board = board;
        this.store = store;
    }

    public ProductData read() {
        return ProductData.read(store);
    }

    /**
     * Writes the dwords that differ, and reads each back. If one fails, those before it are put back.
     *
     * @return how many differed; in a dry run none is written
     */
    public int write(ProductData wanted) {
        WriteGate gate = board.gate();
        gate.admit();
        List<Change> changes = changesFor(wanted.image());
        if (!gate.isDryRun()) {
            Cleanup undo = new Cleanup();
            undo.undoOnFailure(() -> {
                changes.forEach(change -> apply(change, undo));
                return changes;
            });
        }
        return changes.size();
    }

    private List<Change> changesFor(byte[] image) {
        List<Change> changes = new ArrayList<>();
        for (int offset = 0; offset < image.length; offset += Integer.BYTES) {
            byte[] before = store.read(offset);
            byte[] after =
                    Arrays.copyOf(before, Math.max(before.length, Math.min(Integer.BYTES, image.length - offset)));
            System.arraycopy(image, offset, after, 0, Math.min(after.length, image.length - offset));
            if (Arrays.equals(before, after)) {
                continue;
            }
            if (before.length < Integer.BYTES) {
                throw new RefusedException("cannot write VPD at " + Hex.of(offset) + " of " + board.name() + ": the"
                        + " kernel ends it before that dword does. Nothing was written;"
                        + " --direct goes round the kernel");
            }
            changes.add(new Change(offset, ByteBuffer.wrap(before), ByteBuffer.wrap(after)));
        }
        return changes;
    }

    private void apply(Change change, Cleanup undo) {
        undo.add(() -> store.write(change.offset(), change.before().array()));
        store.write(change.offset(), change.after().array());
        if (!Arrays.equals(store.read(change.offset()), change.after().array())) {
            throw new DeviceException(board.name() + " did not keep the VPD written at " + Hex.of(change.offset())
                    + ", so the old contents were written back. Boards protect the read-only section, which holds"
                    + " SN and PN: lift that as the board's maker says");
        }
    }

    private record Change(int offset, ByteBuffer before, ByteBuffer after) {}
}
