package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.HostMemory;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.internal.text.Hex;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The board's own requests to host memory. One that cannot be made throws {@link BusAbort}. */
public final class Upstream {
    private final Bits busMaster;
    private final Bits powerState;
    private final HostMemory memory;
    private final ErrorLog errors;

    Upstream(RegisterFile registers, HostMemory memory, ErrorLog errors) {
        this.busMaster = registers.field("ATUCMD", "BUS_MASTER");
        this.powerState = registers.field("APMCSR", "POWER_STATE");
        this.memory = memory;
        this.errors = errors;
    }

    public boolean mayMaster() {
        return busMaster.isSet() && !powerState.isSet();
    }

    public void read(long address, byte[] target) {
        requireMastering();
        if (!memory.read(address, target)) {
            throw refused(false, address, target.length);
        }
    }

    public void write(long address, byte[] source) {
        requireMastering();
        if (!memory.write(address, source)) {
            throw refused(true, address, source.length);
        }
    }

    /** Writes the bytes of a dword that are in {@code lanes}, which are contiguous. */
    public void write(long dword, int lanes, int value) {
        byte[] bytes = ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(value)
                .array();
        int first = Integer.numberOfTrailingZeros(lanes) / Byte.SIZE;
        write(dword + first, Arrays.copyOfRange(bytes, first, first + Integer.bitCount(lanes) / Byte.SIZE));
    }

    private void requireMastering() {
        if (!mayMaster()) {
            throw BusAbort.mistake(
                    Violation.Kind.NO_BUS_MASTER,
                    busMaster.isSet() ? "the board is not in power state D0" : "ATUCMD.BUS_MASTER is off");
        }
    }

    private BusAbort refused(boolean write, long address, int length) {
        errors.refusedByHost(write);
        return BusAbort.mistake(
                Violation.Kind.DMA_UNMAPPED,
                "the " + length + " bytes at host address " + Hex.of(address) + " are not all mapped for the board");
    }
}
