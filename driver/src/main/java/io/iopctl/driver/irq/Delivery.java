package io.iopctl.driver.irq;

import io.iopctl.pci.InterruptMode;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How the host learns of an interrupt, best first. */
public enum Delivery {
    MSIX(InterruptMode.MSIX),
    MSI(InterruptMode.MSI),
    INTX(InterruptMode.INTX),
    POLLING(null);

    private final @Nullable InterruptMode mode;

    Delivery(@Nullable InterruptMode mode) {
        this.mode = mode;
    }

    public Optional<InterruptMode> mode() {
        return Optional.ofNullable(mode);
    }

    public String label() {
        return mode == null ? "polling" : mode.label();
    }
}
