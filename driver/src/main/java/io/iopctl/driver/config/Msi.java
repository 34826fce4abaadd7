package io.iopctl.driver.config;

/** The MSI capability. */
public record Msi(boolean enabled, int vectorsWanted, int vectorsGranted, boolean wideAddress, boolean maskable) {}
