package io.iopctl.driver.pmmr;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.driver.internal.WriteGate;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Overlay;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import io.iopctl.time.ManualClock;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;

/** A PMMR block for unit tests: plain storage that records its writes, with chosen registers scripted. */
public final class Bench implements Region {
    public final List<String> writes = new ArrayList<>();
    private final Map<Long, Long> values = new HashMap<>();
    private final Map<Long, LongSupplier> scripts = new HashMap<>();

    /** Any region as the PMMR block of a board that may be written. */
    public static Pmmr over(Region block, String overlay, Clock clock) {
        PciFunction unbound = (PciFunction) Proxy.newProxyInstance(
                Bench.class.getClassLoader(),
                new Class<?>[] {PciFunction.class},
                (proxy, method, arguments) -> method.getName().equals("name") ? "bench" : Optional.empty());
        RegisterMap map = RegisterMap.chip().with(Overlay.parse("bench", "format 1\n" + overlay));
        return new Pmmr(block, map, new WriteGate(unbound, false, false, Optional.empty()), clock);
    }

    public Pmmr pmmr() {
        return over(this, "", new ManualClock());
    }

    public Bench script(long offset, LongSupplier reading) {
        scripts.put(offset, reading);
        return this;
    }

    public Bench preset(long offset, long value) {
        values.put(offset, value);
        return this;
    }

    public long stored(long offset) {
        return values.getOrDefault(offset, 0L);
    }

    @Override
    public String name() {
        return "pmmr";
    }

    @Override
    public long size() {
        return 0x80000;
    }

    @Override
    public long read(long offset, Width width) {
        return scripts.getOrDefault(offset, () -> stored(offset)).getAsLong();
    }

    @Override
    public void write(long offset, Width width, long value) {
        values.put(offset, value);
        writes.add("%X=%X".formatted(offset, value));
    }
}
