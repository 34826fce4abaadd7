package io.iopctl.cli.session;

import io.iopctl.driver.Board;
import io.iopctl.driver.atu.AddressMap;
import io.iopctl.driver.internal.Atlas;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.trace.TraceRecorder;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Names the accesses of a trace. It makes none of its own: it learns where the windows point by watching. */
final class AccessNames implements TraceRecorder.Namer {
    private final Map<Long, Long> configSeen = new HashMap<>();
    private final Map<String, String> names = new HashMap<>();
    private final Map<String, Window> windows = new HashMap<>();
    private @Nullable Board board;
    private @Nullable Atlas atlas;

    /** The registers that say where a BAR points. */
    private record Window(long lowAt, long lowMask, long highAt) {}

    /** Until the chip is recognised, only the standard header has names. */
    void learn(Board opened) {
        if (opened.chip().isEmpty()) {
            return;
        }
        board = opened;
        atlas = new Atlas(opened);
        names.clear();
        Unit atu = opened.map().unit(opened.hostInterface().atuUnit());
        for (int index : opened.atu().inboundIndexes()) {
            long bar = (atu.register("IABAR" + index).offset()
                            - atu.register("IABAR0").offset())
                    / Integer.BYTES;
            Register low = atu.register("IATVR" + index);
            windows.put(
                    "bar" + bar,
                    new Window(
                            low.offset(),
                            low.field("ADDRESS").mask(),
                            atu.register("IAUTVR" + index).offset()));
        }
    }

    @Override
    public String name(String region, long offset, Width width, long value) {
        if (region.equals("cfg")) {
            if (width == Width.DWORD) {
                configSeen.put(offset, value);
            }
            return names.computeIfAbsent("cfg " + offset + width, unused -> inConfig(offset, width));
        }
        Window window = windows.get(region);
        Long low = window == null ? null : configSeen.get(window.lowAt());
        if (board == null || window == null || low == null) {
            return "";
        }
        long address = configSeen.getOrDefault(window.highAt(), 0L) << Integer.SIZE | (low & window.lowMask()) | offset;
        AddressMap addresses = board.addresses();
        if (addresses.sram().contains(address)) {
            return "sram:" + Hex.of(address - addresses.sram().start());
        }
        Region bus = board.bus();
        String name = addresses.areaAt(address).isEmpty()
                ? ""
                : names.computeIfAbsent(address + " " + width, unused -> inAtlas(bus, address, width));
        return name.isEmpty() ? "bus:" + Hex.of(address) : name;
    }

    private String inConfig(long offset, Width width) {
        if (board != null) {
            return inAtlas(board.config().region(), offset, width);
        }
        return joined(RegisterMap.standardPci().unit("pci").registers().stream()
                .filter(register -> register.offset() >= offset && register.offset() < offset + width.bytes()));
    }

    private String inAtlas(Region region, long offset, Width width) {
        return atlas == null ? "" : joined(atlas.registersIn(region, offset, width).stream());
    }

    private static String joined(Stream<Register> registers) {
        return registers.map(Register::name).collect(Collectors.joining(" "));
    }
}
