package io.iopctl.driver.config;

import java.util.List;
import java.util.Optional;

/**
 * Both capability lists, in list order.
 *
 * @param notes why a list ended early; what came before that point is still here
 */
public record CapabilityList(List<Capability> entries, List<String> notes) {
    /** The first entry with this ID. */
    public Optional<Capability> find(int id, boolean extended) {
        for (Capability entry : entries) {
            if (entry.id() == id && entry.extended() == extended) {
                return Optional.of(entry);
            }
        }
        return Optional.empty();
    }

    /** The entry at this offset. */
    public Optional<Capability> at(long offset) {
        return entries.stream().filter(entry -> entry.offset() == offset).findFirst();
    }
}
