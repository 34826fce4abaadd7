package io.iopctl.driver.config;

/** The MSI-X capability: its state, and where its table and pending bits are. */
public record Msix(
        int offset,
        boolean enabled,
        boolean allMasked,
        int vectors,
        int tableBar,
        long tableOffset,
        int pendingBar,
        long pendingOffset) {}
