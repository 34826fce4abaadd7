package io.iopctl.driver.internal;

import io.iopctl.internal.os.MappedWord;
import io.iopctl.pci.Region;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The mapped word where the long way to a 32-bit register ends. What is looked up and checked along that way depends on
 * configuration space and the write gate alone, so until either changes an access may go straight there.
 *
 * @param explainAllOnes to be run after a read of all ones
 * @param watched whether a write must still go the long way
 */
public record Shortcut(MappedWord word, Runnable explainAllOnes, BooleanSupplier watched) {
    /** A region that passes its accesses on to another. */
    public interface Source {
        /** Where an access that has just succeeded went, if the next would go there too. This makes no access. */
        @Nullable
        Shortcut shortcutTo(long offset);
    }

    /** Covers the shortcuts that are found while it is valid. */
    public static final class Permit {
        private boolean valid = true;

        Permit() {}

        public boolean isValid() {
            return valid;
        }

        void revoke() {
            valid = false;
        }
    }

    public static @Nullable Shortcut through(Region region, long offset) {
        return region instanceof Source source ? source.shortcutTo(offset) : null;
    }
}
