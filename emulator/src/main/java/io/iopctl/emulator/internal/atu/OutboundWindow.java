package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Target;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** One outbound memory window: a 4 GiB section of the internal bus that leads to host memory (p246-248). */
final class OutboundWindow implements Target {
    private final Bits outboundEnable;
    private final Bits enable;
    private final Bits section;
    private final Bits byteSwap;
    private final Reg upperValue;
    private final Upstream upstream;

    OutboundWindow(RegisterFile registers, int n, Upstream upstream) {
        this.outboundEnable = registers.field("ATUCR", "OUTBOUND_ENABLE", "OUTBOUND_EN");
        this.enable = registers.field("OUMBAR" + n, "ENABLE");
        this.section = registers.field("OUMBAR" + n, "SECTION");
        this.byteSwap = registers.field("OUMBAR" + n, "BYTE_SWAP");
        this.upperValue = registers.get("OUMWTVR" + n);
        this.upstream = upstream;
    }

    @Override
    public boolean claims(long address) {
        return address >>> Integer.SIZE == section.get() && enable.isSet() && outboundEnable.isSet();
    }

    @Override
    public int read(long address, int lanes) {
        byte[] bytes = new byte[Integer.BYTES];
        upstream.read(translate(address), bytes);
        return across(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt());
    }

    @Override
    public void write(long address, int lanes, int value) {
        upstream.write(translate(address), across(lanes), across(value));
    }

    @Override
    public boolean takesBursts(long address) {
        return true;
    }

    private long translate(long address) {
        return ((long) upperValue.get() << Integer.SIZE) | Integer.toUnsignedLong((int) address);
    }

    private int across(int dword) {
        return byteSwap.isSet() ? Integer.reverseBytes(dword) : dword;
    }
}
