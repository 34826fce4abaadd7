package io.iopctl.emulator.internal.state;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Finds cells by name in a section: a count, then entries of a name and a value. Entries are only ever added. */
final class CellTable {
    private static final int NAME_BYTES = 56;
    private static final int ENTRY_BYTES = NAME_BYTES + Long.BYTES;
    private static final int CAPACITY = 4095;

    static final int BYTES = (1 + CAPACITY) * ENTRY_BYTES;

    private final ByteBuffer table;
    private final Map<String, Integer> positions = new HashMap<>();
    private int indexed;

    CellTable(ByteBuffer table) {
        this.table = table;
    }

    boolean isIntact() {
        return count() >= 0 && count() <= CAPACITY;
    }

    Cell cell(String name, long initial) {
        indexNewEntries();
        String key = shortened(name);
        Integer known = positions.get(key);
        if (known != null) {
            return new Cell(table, known, false);
        }
        if (indexed == CAPACITY) {
            throw new BadInputException("the emulator holds at most " + CAPACITY + " registers, and " + name
                    + " is one too many: use a smaller overlay, or a new folder");
        }
        int entry = (1 + indexed) * ENTRY_BYTES;
        table.put(entry, Arrays.copyOf(key.getBytes(StandardCharsets.US_ASCII), NAME_BYTES));
        table.putLong(entry + NAME_BYTES, initial);
        VarHandle.storeStoreFence();
        table.putInt(0, indexed + 1);
        return new Cell(table, entry + NAME_BYTES, true);
    }

    private int count() {
        return table.getInt(0);
    }

    /** Another process may have added some. */
    private void indexNewEntries() {
        byte[] name = new byte[NAME_BYTES];
        for (; indexed < count(); indexed++) {
            int entry = (1 + indexed) * ENTRY_BYTES;
            table.get(entry, name);
            positions.put(new String(name, StandardCharsets.US_ASCII).trim(), entry + NAME_BYTES);
        }
    }

    private static String shortened(String name) {
        String digest = Hex.word(name.hashCode());
        return name.length() <= NAME_BYTES ? name : name.substring(0, NAME_BYTES - digest.length()) + digest;
    }
}
