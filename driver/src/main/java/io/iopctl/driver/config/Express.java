package io.iopctl.driver.config;

/** The PCI Express capability. Sizes are in bytes, and a function without a link has widths of 0. */
public record Express(
        int version,
        String portType,
        boolean hasFunctionReset,
        int maxPayloadCapable,
        int maxPayload,
        int maxReadRequest,
        int widthCapable,
        int width,
        String speedCapable,
        String speed) {}
