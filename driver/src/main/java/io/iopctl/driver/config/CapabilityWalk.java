package io.iopctl.driver.config;

import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Follows both capability lists. Pointers may go backwards, so loops are found by remembering each offset. */
final class CapabilityWalk {
    private static final int CARDBUS_LAYOUT = 2;

    private final RegisterMap standard = RegisterMap.standardPci();
    private final Unit header = standard.unit("pci");
    private final long legacySize = header.constant("LEGACY_SIZE").value();
    private final Region config;
    private final List<Capability> entries = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    private CapabilityWalk(Region config) {
        this.config = config;
    }

    static CapabilityList of(Region config, Header function) {
        CapabilityWalk walk = new CapabilityWalk(config);
        walk.both(function);
        return new CapabilityList(List.copyOf(walk.entries), List.copyOf(walk.notes));
    }

    private void both(Header function) {
        if (!header.field("STATUS", "CAP_LIST").isSet(function.status())) {
            return;
        }
        long pointer = function.layout() == CARDBUS_LAYOUT
                ? header.constant("CARDBUS_CAPABILITIES").value()
                : header.register("CAPABILITIES").offset();
        follow(config.read(pointer, Width.BYTE), false);
        // Without one of these, the space above 256 bytes is often a mirror of the header.
        if (config.size() > legacySize && (has("cap_exp") || has("cap_pcix"))) {
            follow(legacySize, true);
        }
    }

    private boolean has(String unit) {
        long id = standard.unit(unit).constant("CAPABILITY_ID").value();
        return entries.stream().anyMatch(entry -> entry.id() == id);
    }

    private void follow(long first, boolean extended) {
        Register layout = standard.unit("cap").register(extended ? "ECAP_HEADER" : "CAP_HEADER");
        Field id = layout.field("ID");
        long lowest = extended ? legacySize : header.constant("HEADER_SIZE").value();
        String list = extended ? "the extended capability list" : "the capability list";
        Set<Long> visited = new HashSet<>();
        for (long offset = aligned(first); offset != 0; ) {
            if (offset < lowest) {
                notes.add(list + " points to " + Hex.of(offset) + ", where no capability can be");
                return;
            }
            if (offset + layout.bytes() > config.size()) {
                notes.add(list + " goes on at " + Hex.of(offset) + ", past the " + config.size()
                        + " bytes that can be read; reading more needs root");
                return;
            }
            if (!visited.add(offset)) {
                notes.add(list + " loops back to " + Hex.of(offset));
                return;
            }
            long value = config.read(offset, Width.ofBits(layout.width()));
            boolean blank = id.extract(value) == id.maxValue() || (extended && value == 0);
            if (blank) {
                if (!extended || offset != first) {
                    notes.add(list + " is broken at " + Hex.of(offset));
                }
                return;
            }
            entries.add(new Capability((int) offset, (int) id.extract(value), extended));
            offset = aligned(layout.field("NEXT").extract(value));
        }
    }

    /** The two low bits of a pointer are reserved. */
    private static long aligned(long pointer) {
        return pointer & -Integer.BYTES;
    }
}
