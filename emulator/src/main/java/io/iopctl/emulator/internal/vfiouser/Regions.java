package io.iopctl.emulator.internal.vfiouser;

import io.iopctl.emulator.internal.host.Pci;
import io.iopctl.emulator.internal.host.Slot;
import io.iopctl.emulator.internal.state.BoardState;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.os.Struct;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Bar;
import io.iopctl.pci.Width;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The board's BARs, ROM and configuration space under VFIO's region numbers. */
final class Regions {
    static final int COUNT = 9;
    static final int ROM = 6;

    private static final int CONFIG = 7;

    private final BoardState state;
    private final Slot slot;
    private final Optional<AccessLog> log;
    /** What the guest last wrote to each BAR register, by its offset. */
    private final Map<Integer, Long> assigned = new HashMap<>();

    Regions(BoardState state, Slot slot, Optional<AccessLog> log) {
        this.state = state;
        this.slot = slot;
        this.log = log;
    }

    /** 0 for a region that the board does not have. */
    long size(int region) {
        return switch (region) {
            case CONFIG -> slot.configSize();
            case ROM -> slot.romSize();
            default -> bar(region).map(Bar::size).orElse(0L);
        };
    }

    /** Moves the data of one message. More than one access's worth is split into the widest aligned ones. */
    void access(boolean write, int region, long offset, byte[] data) {
        if (offset < 0 || offset > size(region) - data.length || (write && region == ROM)) {
            throw new BadInputException(
                    "region " + region + " does not take " + data.length + " bytes at " + Hex.of(offset));
        }
        if (region == ROM) {
            System.arraycopy(slot.readRom(), (int) offset, data, 0, data.length);
            return;
        }
        int widest = region == CONFIG ? Integer.BYTES : Long.BYTES;
        for (int done = 0; done < data.length; ) {
            long at = offset + done;
            int bytes = (int) Long.lowestOneBit(at | widest | Integer.highestOneBit(data.length - done));
            Width width = Width.ofBits(Byte.SIZE * bytes);
            long given = Struct.get(data, done, bytes);
            long value = state.locked(() -> accessOnce(write, region, at, width, given));
            Struct.set(data, done, bytes, value);
            log.ifPresent(lines -> lines.add(write, region == CONFIG ? "cfg" : "bar" + region, at, width, value));
            done += bytes;
        }
    }

    private long accessOnce(boolean write, int region, long offset, Width width, long value) {
        slot.countAccess();
        if (!write) {
            return region == CONFIG
                    ? slot.readConfig((int) offset, width)
                    : slot.readMemory(address(region) + offset, width);
        }
        if (region == CONFIG) {
            slot.writeConfig((int) offset, width, value);
            if (offset >= Pci.barOffset(0) && offset < Pci.barOffset(ROM) && width == Width.DWORD) {
                assigned.put((int) offset, value);
            }
        } else {
            slot.writeMemory(address(region) + offset, width, value);
        }
        return value;
    }

    /**
     * The client has decoded the BAR already, so the address is rebuilt from where the guest put it. A reset clears the
     * BARs, but QEMU shows the guest its own copy and expects the host to restore them, as vfio-pci would.
     */
    private long address(int region) {
        if (decodedAt(region) == 0) {
            assigned.forEach((register, value) -> slot.writeConfig(register, Width.DWORD, value));
        }
        return decodedAt(region);
    }

    private long decodedAt(int region) {
        long low = slot.readConfig(Pci.barOffset(region), Width.DWORD) & ~Pci.BAR_FLAGS;
        return low | (slot.readConfig(Pci.barOffset(region + 1), Width.DWORD) << Integer.SIZE);
    }

    private Optional<Bar> bar(int index) {
        return slot.bars().stream().filter(bar -> bar.index() == index).findFirst();
    }
}
