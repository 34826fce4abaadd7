package io.iopctl.driver.atu;

import io.iopctl.internal.Internal;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The ranges of the internal bus whose place is known after reset. */
public final class AddressMap {
    private final Area messagingUnit;
    private final Area pmmr;
    private final Area sram;

    /** A named range of the internal bus. */
    public record Area(String name, long start, long size) {
        public boolean contains(long address) {
            return address >= start && address - start < size;
        }
    }

    /** @hidden */
    @Internal
    public AddressMap(RegisterMap map) {
        Unit addresses = map.unit("map");
        Unit mu = map.unit("mu");
        messagingUnit = new Area(
                "Messaging Unit",
                mu.register("MUBAR").reset().orElseThrow(),
                mu.constant("VIEW_SIZE").value());
        pmmr = new Area(
                "PMMR",
                addresses.constant("PMMR_BASE").value(),
                addresses.constant("PMMR_SIZE").value());
        sram = new Area(
                "SRAM",
                addresses.constant("SRAM_BASE").value(),
                addresses.constant("SRAM_SIZE").value());
    }

    /** The host's view of the Messaging Unit, unless firmware moved it. */
    public Area messagingUnit() {
        return messagingUnit;
    }

    /** The peripheral registers. */
    public Area pmmr() {
        return pmmr;
    }

    public Area sram() {
        return sram;
    }

    /** All of them, in address order. */
    public List<Area> areas() {
        return Stream.of(messagingUnit, pmmr, sram)
                .sorted(Comparator.comparingLong(Area::start))
                .toList();
    }

    public Optional<Area> areaAt(long address) {
        return areas().stream().filter(area -> area.contains(address)).findFirst();
    }
}
