package io.iopctl.driver.health;

import io.iopctl.driver.Board;
import io.iopctl.driver.config.HostInterface;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Space;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The error logs that only the 4138xx has. They are firmware's, and the host looks over its shoulder. */
final class ChipErrors {
    /** Causes in ATUISR that are requests to firmware. Clearing one would lose the request. */
    private static final Set<String> REQUESTS = Set.of(
            "SLOT_POWER_MSG",
            "PME",
            "HOT_PLUG_MSG",
            "VENDOR_MSG",
            "BIST",
            "CONFIG_WRITE",
            "VPD_ADDRESS",
            "VPD_ADDRESS_WRITTEN",
            "POWER_TRANSITION",
            "POWER_STATE");

    private final Board board;
    private final Unit atu;
    private final Unit bridge;

    ChipErrors(Board board) {
        this.board = board;
        atu = board.map().unit(board.hostInterface().atuUnit());
        bridge = board.map().unit("sc");
    }

    List<ErrorSource> sources() {
        List<Field> causes = ErrorSource.clearable(atu.register("ATUISR")).stream()
                .filter(cause -> !REQUESTS.contains(cause.name()))
                .toList();
        List<ErrorSource> sources = new ArrayList<>();
        sources.add(ErrorSource.of("ATU interrupt causes", () -> inAtu("ATUISR"), causes));
        if (board.hostInterface() == HostInterface.PCI_EXPRESS) {
            sources.add(whole("ATU interface log", atu, "PIE_STS")
                    .withDetails(value -> PacketHeader.details(dword -> read(atu, "PIE_LOG" + dword))));
        } else {
            sources.add(whole("PCI-X ECC log", atu, "ECCCSR").withDetails(this::eccDetails));
            sources.add(ErrorSource.of(
                            "ATU interface log", () -> inAtu("PIECSR"), List.of(atu.field("PIECSR", "LOGGED")))
                    .withDetails(value -> Map.of("address", address(read(atu, "PCIEUAR"), read(atu, "PCIEAR")))));
        }
        sources.add(whole("internal bus bridge", bridge, "BECSR")
                .withDetails(value -> Map.of(
                        "address",
                        address(
                                bridge.field("BERUAR", "ADDRESS_UPPER").extract(read(bridge, "BERUAR")),
                                read(bridge, "BERAR")))));
        return sources;
    }

    private ErrorSource whole(String title, Unit unit, String name) {
        return ErrorSource.of(title, () -> handle(unit, name), ErrorSource.clearable(unit.register(name)));
    }

    /** The log is valid only while it names a phase (p198). */
    private Map<String, String> eccDetails(long control) {
        Field phase = atu.field("ECCCSR", "PHASE");
        Map<String, String> details = new LinkedHashMap<>();
        if (phase.isSet(control)) {
            details.put("phase", phase.valueName(phase.extract(control)).orElse("unknown"));
            details.put("corrected", atu.field("ECCCSR", "CORRECTED").isSet(control) ? "yes" : "no");
            details.put("syndrome", Hex.of(atu.field("ECCCSR", "SYNDROME").extract(control), 2));
            details.put("address", address(read(atu, "ECCSAR"), read(atu, "ECCFAR")));
            details.put("attributes", Width.DWORD.hex(read(atu, "ECCAR")));
        }
        return details;
    }

    private long read(Unit unit, String name) {
        return handle(unit, name).read();
    }

    private RegisterHandle handle(Unit unit, String name) {
        Register register = unit.register(name);
        return register.space() == Space.CONFIG ? inAtu(name) : onBus(register, 0);
    }

    private RegisterHandle inAtu(String name) {
        Register register = atu.register(name);
        RegisterHandle handle = board.atu().handle(register);
        return handle.side() == Side.HOST
                ? handle
                : onBus(register, board.map().unit("map").constant("HOST_ATU").value());
    }

    private RegisterHandle onBus(Register register, long block) {
        long address = board.addresses().pmmr().start() + block + register.offset();
        if (!board.bus().covers(address)) {
            throw new UnavailableException(
                    board.function().bars().isEmpty()
                            ? "it is not in configuration space"
                            : "no window covers it; 'iopctl peek " + register.name() + "' borrows one");
        }
        return new RegisterHandle(register, board.bus(), address, Side.CORE);
    }

    private static String address(long upper, long lower) {
        return Hex.of(upper << Integer.SIZE | lower, 8);
    }
}
