package io.iopctl.cli.selftest;

/** A number that a test took from the board. */
public record Measurement(String name, long value, String unit) {}
