package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.command.Switch;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.smcu.EccError;
import io.iopctl.driver.smcu.SramController;
import io.iopctl.driver.sram.Sram;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The subcommands of {@code sram} that concern its error-correcting code. */
abstract class SramEccCommands extends Subcommand {
    SramEccCommands(Session session) {
        super(session);
    }

    /** A run of whole words. */
    static final class Span {
        @Parameters(index = "0", arity = "0..1", paramLabel = "OFFSET", defaultValue = "0", description = "Default: 0.")
        long offset;

        @Parameters(index = "1", arity = "0..1", paramLabel = "LENGTH", description = "Default: to the end.")
        @Nullable
        Long length;

        long checkedLength(Sram sram) {
            long bytes = length != null ? length : Math.max(0, sram.size() - offset);
            sram.checkWords(offset, bytes);
            return bytes;
        }
    }

    @Command(name = "init", description = "Write zeros, so that every word has valid ECC.")
    void init(@Mixin Span span) {
        Board board = session.board();
        long length = span.checkedLength(board.sram());
        session.confirm(board, "overwrites " + Numbers.size(length) + " of SRAM, which running firmware may be using,");
        board.sram().initialise(span.offset, length);
        output().done(Json.object().hex("offset", span.offset).put("length", length));
    }

    @Command(name = "ecc", description = "Show the ECC's settings and error log, or switch it. Needs an overlay.")
    void ecc(
            @Parameters(
                            arity = "0..1",
                            paramLabel = "on|off",
                            description = "Checking, correction and logging together.")
                    @Nullable
                    Switch state,
            @Option(names = "--clear", description = "Empty the log after showing it, and end any injection.")
                    boolean clear) {
        SramController controller = controller();
        if (state != null) {
            session.confirm(
                    session.board(),
                    state == Switch.ON
                            ? "makes reads of SRAM that was never written fail, firmware's too,"
                            : "leaves the SRAM unprotected");
            controller.configure(state == Switch.ON ? SramController.Settings.ON : SramController.Settings.OFF);
        }
        SramController.Settings settings = controller.settings();
        Optional<EccError> error = controller.loggedError();
        boolean parity = controller.hasParityError();
        int injection = controller.injectionMask();
        if (clear) {
            controller.stopInjecting();
            controller.clearLog();
        }
        Table table = new Table()
                .row("checking", onOff(settings.check()))
                .row("correction", onOff(settings.correct()))
                .row(
                        "logging",
                        "single-bit " + onOff(settings.reportSingle()) + ", multi-bit " + onOff(settings.reportMulti()))
                .row(
                        "injection",
                        injection == 0
                                ? "off"
                                : "ON: every write is spoilt with " + Hex.of(injection, 2) + "; --clear ends it")
                .row("port parity", parity ? "an error is logged" : "no error")
                .row("log", error.map(EccError::label).orElse("empty"));
        reportEcc(
                Json.object()
                        .put("check", settings.check())
                        .put("correct", settings.correct())
                        .put("reportSingle", settings.reportSingle())
                        .put("reportMulti", settings.reportMulti())
                        .put("injectionMask", Hex.of(injection, 2))
                        .put("parityError", parity)
                        .put("error", error.map(SramEccCommands::json)),
                table.lines());
    }

    @Command(
            name = "scrub",
            description = "Repair single-bit errors. Exits with 1 if a word is beyond repair. Needs an overlay.")
    int scrub(@Mixin Span span) {
        long length = span.checkedLength(session.board().sram());
        SramController controller = controller();
        session.confirm(
                session.board(), "rewrites faulty SRAM words under any running firmware, and empties the ECC log,");
        List<EccError> errors = controller.scrub(span.offset, length);
        long lost = errors.stream().filter(EccError::multiBit).count();
        long repaired = errors.size() - lost;
        String summary = "scrubbed " + Numbers.size(length) + ": " + repaired + " repaired, " + lost + " beyond repair";
        reportEcc(
                Json.object()
                        .hex("offset", span.offset)
                        .put("length", length)
                        .put("repaired", repaired)
                        .put("uncorrectable", lost)
                        .put(
                                "errors",
                                errors.stream().map(SramEccCommands::json).toList()),
                Stream.concat(errors.stream().map(EccError::label), Stream.of(summary))
                        .toList());
        return lost == 0 ? ExitCode.OK : ExitCode.FAILED;
    }

    @Command(
            name = "inject",
            description = "Plant an ECC error in one word, for its next read to find. Needs an overlay.")
    void inject(
            @Parameters(paramLabel = "OFFSET", description = "Of the word in the SRAM.") long offset,
            @Option(names = "--bit", paramLabel = "N", description = "Flip this data bit. Default: 0.") @Nullable
                    Integer bit,
            @Option(
                            names = "--mask",
                            paramLabel = "BITS",
                            description = "Flip these check bits instead; 0x03 cannot be corrected.")
                    @Nullable
                    Integer mask) {
        if (bit != null && mask != null) {
            throw new BadInputException("--bit and --mask exclude each other");
        }
        int flipped = Objects.requireNonNullElse(bit, 0);
        Board board = session.board();
        board.sram().checkWords(offset, Integer.BYTES);
        SramController controller = controller();
        int syndrome = mask != null
                ? controller.syndromes().checkMask(mask)
                : controller.syndromes().ofDataBit(flipped);
        session.confirm(board, "spoils a word of SRAM, and any that firmware writes in the same moment,");
        int value = board.sram().region().read32(offset);
        if (mask != null) {
            controller.inject(offset, value, mask);
        } else {
            controller.injectFlip(offset, value, flipped);
        }
        reportEcc(
                Json.object()
                        .hex("offset", offset)
                        .put("value", Hex.word(value))
                        .put("syndrome", Hex.of(syndrome, 2)),
                List.of());
    }

    private SramController controller() {
        SramController controller = session.board().sramController();
        controller.requireKnown();
        return controller;
    }

    private void reportEcc(Json result, List<String> text) {
        reportOn(session.board().map().unit("smcu").facts(), result, text);
    }

    private static Json json(EccError error) {
        return Json.object()
                .hex("offset", error.offset())
                .put("multiBit", error.multiBit())
                .put("syndrome", Hex.of(error.syndrome(), 2))
                .put("requester", Hex.of(error.requester(), 2))
                .put("dataBit", error.dataBit().stream().boxed().findFirst())
                .put("checkBit", error.checkBit().stream().boxed().findFirst());
    }
}
