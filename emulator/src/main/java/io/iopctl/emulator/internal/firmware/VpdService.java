package io.iopctl.emulator.internal.firmware;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.atu.Atu;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.regmap.Side;
import java.nio.ByteBuffer;
import java.util.List;

/** Serves vital product data from a store that no reset clears (p129, p284). */
public final class VpdService implements Part {
    private static final long ANSWER_NANOS = 200_000;

    private final ByteBuffer store;
    private final Timeline.Delay delay;
    private final Bits request;
    private final Bits flag;
    private final Bits address;
    private final Reg data;

    public VpdService(Wiring wiring, Atu atu) {
        store = wiring.state().section("vpd", VpdImage.BYTES);
        delay = wiring.timeline().delay("firmware.vpd");
        request = atu.vpdRequest();
        flag = atu.registers().field("VPDAR", "FLAG");
        address = atu.registers().field("VPDAR", "ADDRESS");
        data = atu.registers().get("VPDDR");
        for (Reg register : List.of(flag.register(), data)) {
            register.guard((side, write) -> {
                if (write && side == Side.HOST && request.isSet()) {
                    String name = register.definition().name();
                    wiring.violations().add(Violation.Kind.BUSY, "write to " + name + " during a VPD operation");
                }
                return true;
            });
        }
    }

    @Override
    public void reset(Reset reset) {
        delay.cancel();
        boolean blank = store.get(0) == 0;
        if (blank) {
            store.put(0, VpdImage.build());
        }
    }

    @Override
    public void settle() {
        if (!delay.hasPassed(request.isSet(), ANSWER_NANOS)) {
            return;
        }
        int at = (int) Target.dwordOf(address.get());
        boolean storing = flag.isSet();
        if (!storing) {
            data.set(at < VpdImage.BYTES ? store.getInt(at) : 0);
        } else if (at < VpdImage.BYTES) {
            store.putInt(at, data.get());
        }
        request.clear();
        flag.set(storing ? 0 : 1);
    }
}
