package io.iopctl.driver.health;

import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Width;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The logged header of a PCI Express transaction layer packet, in words. */
final class PacketHeader {
    private static final int DWORDS = 4;
    private static final Map<Long, String> COMPLETION_STATUS =
            Map.of(0L, "successful", 1L, "unsupported request", 2L, "retry", 4L, "completer abort");

    private final Unit layout = RegisterMap.standardPci().unit("ecap_aer");
    private final List<Long> dwords;

    private PacketHeader(List<Long> dwords) {
        this.dwords = dwords;
    }

    /** The header, raw and decoded. Nothing if it is all zeros, as it is for an error that logs none. */
    static Map<String, String> details(IntFunction<Long> log) {
        List<Long> dwords = IntStream.range(0, DWORDS).mapToObj(log).toList();
        Map<String, String> details = new LinkedHashMap<>();
        if (dwords.stream().anyMatch(dword -> dword != 0)) {
            details.put("header", dwords.stream().map(Width.DWORD::hex).collect(Collectors.joining(" ")));
            details.put("packet", new PacketHeader(dwords).describe());
        }
        return details;
    }

    private String describe() {
        Optional<String> known = layout.field("HEADER_LOG0", "TYPE").valueName(first("TYPE"));
        if (known.isEmpty() || first("PREFIX") != 0) {
            return "of an unknown kind";
        }
        return (first("POISONED") != 0 ? "poisoned " : "") + describe(known.get());
    }

    private String describe(String type) {
        String sender = " from " + id(1);
        if (type.contains("completion")) {
            long mask = layout.constant("COMPLETION_STATUS").value();
            String status = COMPLETION_STATUS.getOrDefault(
                    (dwords.get(1) & mask) >>> Long.numberOfTrailingZeros(mask), "reserved status");
            return type + " (" + status + ")" + sender + " to " + id(2) + ", tag " + Hex.of(part(2, "TAG"), 2);
        }
        String code = Hex.of(part(1, "CODE"), 2);
        if (type.contains("message")) {
            return type + sender + ", code " + code;
        }
        String verb = first("WITH_DATA") != 0 ? " write" : " read";
        String rest = sender + ", tag " + Hex.of(part(1, "TAG"), 2) + ", byte enables " + code;
        if (type.contains("configuration")) {
            long offset = dwords.get(2) & layout.constant("CONFIG_OFFSET").value();
            return type + verb + " of " + id(2) + " at " + Hex.of(offset) + rest;
        }
        long length = first("LENGTH") != 0
                ? first("LENGTH")
                : layout.field("HEADER_LOG0", "LENGTH").maxValue() + 1;
        long address = first("FOUR_DWORDS") != 0 ? dwords.get(2) << Integer.SIZE | dwords.get(3) : dwords.get(2);
        boolean atomic = !type.contains("memory") && !type.equals("I/O");
        return type + (atomic ? "" : verb) + " of " + length * Integer.BYTES + " bytes at "
                + Hex.of(address & -Integer.BYTES) + rest;
    }

    private long first(String field) {
        return layout.field("HEADER_LOG0", field).extract(dwords.get(0));
    }

    private long part(int dword, String field) {
        return layout.field("HEADER_LOG1", field).extract(dwords.get(dword));
    }

    private String id(int dword) {
        return "%02x:%02x.%d".formatted(part(dword, "BUS"), part(dword, "DEVICE"), part(dword, "FUNCTION"));
    }
}
