package io.iopctl.cli.selftest;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which tests to run, and what they may touch. */
public final class SelfTestOptions {
    @Option(names = "--full", description = "Also run the tests that write. The SRAM's contents are lost.")
    boolean full;

    @Option(
            names = "--only",
            paramLabel = "TEST",
            split = ",",
            description = "Run just these tests or areas, such as sram or mu.doorbells.")
    List<String> only = new ArrayList<>();

    @Option(
            names = "--march-size",
            paramLabel = "SIZE",
            description = "Test only this much of the SRAM cell by cell, on a slow bus. Default: all.")
    long marchBytes = Long.MAX_VALUE;

    @Mixin
    final PeripheralOptions peripherals = new PeripheralOptions();

    @Mixin
    final FlashChecks.Options flash = new FlashChecks.Options();

    public boolean isFull() {
        return full;
    }
}
