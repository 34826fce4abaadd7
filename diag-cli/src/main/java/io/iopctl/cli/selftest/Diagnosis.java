package io.iopctl.cli.selftest;

import io.iopctl.internal.text.Hex;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Where a fault is.
 *
 * @param kind the name that the emulator's fault of the same effect has
 * @param place whichever of address, bit, bit2, vector and channel apply
 */
public record Diagnosis(String kind, Map<String, Object> place, Optional<SramMap> sram) {
    static Diagnosis of(String kind) {
        return new Diagnosis(kind, Map.of(), Optional.empty());
    }

    Diagnosis at(long address) {
        return with("address", Hex.of(address));
    }

    Diagnosis with(String key, Object value) {
        Map<String, Object> more = new LinkedHashMap<>(place);
        more.put(key, value);
        return new Diagnosis(kind, more, sram);
    }

    Diagnosis showing(SramMap map) {
        return new Diagnosis(kind, place, Optional.of(map));
    }
}
