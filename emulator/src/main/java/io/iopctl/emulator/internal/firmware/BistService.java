package io.iopctl.emulator.internal.firmware;

import io.iopctl.emulator.internal.atu.Atu;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.memory.Sram;

/** The built-in self-test (p303): every SRAM word must hold its value and its inverse. */
public final class BistService implements Part {
    private static final long TEST_NANOS = 50_000_000;
    private static final int PASSED = 0;
    private static final int BAD_SRAM = 1;

    private final Sram sram;
    private final Timeline.Delay delay;
    private final Bits request;
    private final Bits start;
    private final Bits code;

    public BistService(Wiring wiring, Atu atu, Sram sram) {
        this.sram = sram;
        delay = wiring.timeline().delay("firmware.bist");
        request = atu.registers().field("ATUISR", "BIST");
        start = atu.registers().field("ATUBISTR", "START");
        code = atu.registers().field("ATUBISTR", "COMPLETION_CODE", "CODE");
    }

    @Override
    public void reset(Reset reset) {
        delay.cancel();
    }

    @Override
    public void settle() {
        if (delay.hasPassed(request.isSet(), TEST_NANOS)) {
            code.set(sramWorks() ? PASSED : BAD_SRAM);
            start.clear();
            request.clear();
        }
    }

    private boolean sramWorks() {
        try {
            for (int offset = 0; offset < sram.size(); offset += Integer.BYTES) {
                int value = sram.read(offset);
                sram.write(offset, ~value);
                int inverse = sram.read(offset);
                sram.write(offset, value);
                if (inverse != ~value || sram.read(offset) != value) {
                    return false;
                }
            }
            return true;
        } catch (BusAbort unreadable) {
            return false;
        }
    }
}
