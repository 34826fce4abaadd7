package io.iopctl.driver.internal;

import io.iopctl.pci.Width;
import java.util.Optional;

/** Watches some addresses of the BARs for writes. Its answers hold until configuration space changes. */
@FunctionalInterface
public interface BarWatcher {
    /** What to do before a write there, if anything. That may refuse the write by throwing. */
    Optional<Runnable> beforeWrite(int bar, long offset, Width width);

    /** Also watches the addresses of another, which must be different ones. */
    default BarWatcher and(BarWatcher other) {
        return (bar, offset, width) -> {
            Optional<Runnable> action = beforeWrite(bar, offset, width);
            return action.isPresent() ? action : other.beforeWrite(bar, offset, width);
        };
    }
}
