package io.iopctl.cli.command;

import io.iopctl.cli.session.GlobalOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The top of the command tree, and its help. */
@Command(
        name = "iopctl",
        description = {
            "Drives and tests PCI boards built on the Intel 413808/413812 (4138xx).",
            "With no command, on a terminal, the REPL starts."
        },
        synopsisSubcommandLabel = "[COMMAND]",
        footer = {
            "",
            "Targets:  OISR, OISR.DOORBELL, cfg:0x44, bar0:0x30, bus:0xFFD82480, sram:0x100",
            "Numbers:  31, 0x1F, 1Fh, 0b101, 0x20_0000, 4K, 1MiB; times 100ms",
            "Exit:     0 passed, 1 the board failed, 2 bad input, 3 refused or error",
            "No board? Try: iopctl -d emu selftest --full"
        })
final class RootCommand {
    @Mixin
    final GlobalOptions options;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = 120,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            order = 121,
            description = "Show the version.")
    boolean version;

    RootCommand(GlobalOptions options) {
        this.options = options;
    }
}
