package io.iopctl.cli.command.firmware;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.internal.Ranges;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.firmware.BoardFlash;
import io.iopctl.firmware.Comparison;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.firmware.flash.FlashArray;
import io.iopctl.firmware.image.Image;
import io.iopctl.firmware.image.ImageFormat;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "flash",
        description = "Read and change the boot flash. A change that is cut off can be finished or undone.",
        footer = {"", "Backups and journals are kept in $XDG_STATE_HOME/iopctl/flash."})
final class FlashCommand extends Subcommand {
    private static final int READ_CHUNK = 64 << 10;

    FlashCommand(Session session) {
        super(session);
    }

    @Command(name = "info", description = "Identify the chip, and show its blocks and locks.")
    void info() {
        try (FlashAccess access = new FlashAccess(session)) {
            BoardFlash found = access.forPlanning();
            FlashView view = new FlashView(found.window(), found.probe());
            output().report(view::json, view::lines);
        }
    }

    @Command(name = "read", description = "Save the contents. With --read-only, the chip is sent no command.")
    void read(
            @Parameters(paramLabel = "FILE", description = "- is standard output.") Path file,
            @Option(names = "--offset", paramLabel = "N", description = "Where to start. Default: 0.") long offset,
            @Option(names = "--length", paramLabel = "N", description = "Default: to the end.") @Nullable Long length,
            @Option(
                            names = "--to",
                            paramLabel = "FORMAT",
                            description = "raw, ihex or srec. Default: by FILE's suffix, else raw.")
                    @Nullable
                    ImageFormat to) {
        requireSome("--length", length);
        try (ImageOutput target =
                        new ImageOutput(file, ImageOutput.formatOf(file, to).orElse(ImageFormat.RAW), output());
                FlashAccess access = new FlashAccess(session)) {
            FlashArray flash = access.contents(size -> checkedLength(offset, length, size));
            int count = checkedLength(offset, length, flash.size());
            Json report = Json.object().put("file", file.toString()).hex("offset", offset);
            target.save(Image.of(offset, read(flash, offset, count)), Flash.ERASED, report.put("length", count));
        }
    }

    @Command(
            name = "write",
            description = "Back up, write and verify. Bytes outside the image are kept.",
            footer = {
                "",
                "After an interruption, the same command finishes the job. --dry-run shows the plan.",
                "",
                "Example:",
                "  iopctl flash write app.bin --offset 2M"
            })
    void write(@Mixin ImageArgument argument, @Mixin OffsetOption offset, @Mixin FlashChange change) {
        change.write(session, argument.read(output()).image(), offset.value()).print(output());
    }

    @Command(name = "verify", description = "Compare the flash with an image. Exits with 1 if they differ.")
    int verify(@Mixin ImageArgument argument, @Mixin OffsetOption offset) {
        Image image = argument.read(output()).image();
        Comparison result;
        try (FlashAccess access = new FlashAccess(session);
                ProgressBars bars = new ProgressBars(session.host())) {
            FlashArray flash = access.contents(size -> place(image, offset, size));
            result = Comparison.of(flash, place(image, offset, flash.size()), bars);
        }
        Optional<String> first = result.first().stream().mapToObj(Hex::of).findFirst();
        output().report(
                        Json.object()
                                .put("matches", first.isEmpty())
                                .put("compared", image.size())
                                .put("differing", result.differingBytes())
                                .put("first", first),
                        first.map(at -> result.differingBytes() + " of " + image.size()
                                        + " bytes differ, the first at flash:" + at)
                                .orElse("the flash matches the image's " + Numbers.size(image.size())));
        return first.isEmpty() ? ExitCode.OK : ExitCode.FAILED;
    }

    @Command(name = "erase", description = "Back up a range and set it to 0xFF. The rest of its blocks is kept.")
    void erase(
            @Option(names = "--offset", paramLabel = "N", description = "Where to start.") @Nullable Long offset,
            @Option(names = "--length", paramLabel = "N", description = "How many bytes.") @Nullable Long length,
            @Option(names = "--all", description = "The whole flash.") boolean all,
            @Mixin FlashChange change) {
        if (all ? offset != null || length != null : offset == null || length == null) {
            throw new BadInputException("say what to erase: both --offset and --length, or --all");
        }
        requireSome("--length", length);
        long start = Objects.requireNonNullElse(offset, 0L);
        change.write(session, (flash, size) -> Image.of(start, Flash.erased(checkedLength(start, length, size))))
                .print(output());
    }

    @Command(name = "restore", description = "Put back what this board held before its last write or erase.")
    void restore(
            @Option(names = "--backup", paramLabel = "FOLDER", description = "Undo that write instead.") @Nullable
                    Path backup,
            @Mixin FlashChange change) {
        change.restore(session, Optional.ofNullable(backup)).print(output());
    }

    private Image place(Image image, OffsetOption offset, long size) {
        return BoardFlash.of(session.board()).place(image, offset.value(), size);
    }

    /** Without a length, the range runs to the end. */
    private static int checkedLength(long offset, @Nullable Long length, long size) {
        long count = Objects.requireNonNullElse(length, Math.max(1, size - offset));
        Ranges.check("flash", size, offset, count);
        return (int) count;
    }

    private byte[] read(FlashArray flash, long offset, int length) {
        ByteBuffer data = ByteBuffer.allocate(length);
        try (ProgressBars bars = new ProgressBars(session.host())) {
            while (data.hasRemaining()) {
                CancelledException.throwIfInterrupted();
                data.put(flash.read(offset + data.position(), Math.min(READ_CHUNK, data.remaining())));
                bars.advance("reading", data.position(), length);
            }
        }
        return data.array();
    }
}
