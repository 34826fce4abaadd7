package io.iopctl.cli.command.firmware;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.sram.Sram;
import io.iopctl.firmware.Restart;
import io.iopctl.firmware.SramLoader;
import io.iopctl.firmware.image.Image;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "firmware", description = "Update the firmware in the flash, or load an image into the SRAM.")
final class FirmwareCommand extends Subcommand {
    FirmwareCommand(Session session) {
        super(session);
    }

    @Command(
            name = "update",
            description = "Write and verify as 'flash write' does, reset the internal bus, and wait for the board.",
            footer = {"", "Example:", "  iopctl firmware update app.srec"})
    void update(
            @Mixin ImageArgument argument,
            @Mixin OffsetOption offset,
            @Mixin FlashChange change,
            @Option(
                            names = {"-t", "--timeout"},
                            paramLabel = "TIME",
                            defaultValue = "30s",
                            description = "How long the board may take to return. Default: 30s.")
                    Duration timeout,
            @Option(names = "--handshake", description = "Also wait for the new firmware to answer as for 'mu hello'.")
                    boolean handshake) {
        FlashChange.Result written =
                change.write(session, argument.read(output()).image(), offset.value());
        written.lines().forEach(output()::progress);
        if (written.dryRun()) {
            output().report(written.json().put("restart", null), "would reset the internal bus");
            return;
        }
        if (!session.board().isEmulated()) {
            output().note("the flash is written; what follows only starts it");
        }
        session.confirm(session.board(), "resets the firmware, and loses whatever it has not written to disk");
        Restart.Sign sign = Restart.run(session.board(), timeout, handshake);
        String evidence = switch (sign) {
            case BUS_ANSWERS -> "its internal bus answers, but nothing shows whether firmware runs";
            case BOOT_CODE_RAN -> "its boot code has run";
            case FIRMWARE_ANSWERS -> "its firmware answers";
        };
        output().report(written.json().put("restart", label(sign)), "the board is back from its reset: " + evidence);
    }

    @Command(name = "load", description = "Put an image in the SRAM and verify it. Nothing starts it.")
    void load(@Mixin ImageArgument argument, @Mixin OffsetOption offset) {
        Image image = SramLoader.place(argument.read(output()).image(), offset.value(), session.map());
        Board board = recognised(session.board());
        String size = Numbers.size(image.size());
        session.confirm(board, "overwrites " + size + " of SRAM, which running firmware may be using");
        boolean dma = SramLoader.load(board, image) == Sram.Route.DMA;
        output().report(
                        Json.object()
                                .hex("offset", image.start())
                                .put("length", image.size())
                                .put("route", dma ? "sdma" : "pio"),
                        (session.options().dryRun() ? "would load " : "loaded and verified ") + size + " at sram:"
                                + Hex.of(image.start()) + (dma ? ", by SDMA" : ", by programmed I/O"));
    }
}
