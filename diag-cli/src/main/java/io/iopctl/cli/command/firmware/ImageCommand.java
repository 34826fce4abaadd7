package io.iopctl.cli.command.firmware;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.error.BadInputException;
import io.iopctl.firmware.image.Image;
import io.iopctl.firmware.image.ImageFile;
import io.iopctl.firmware.image.ImageFormat;
import io.iopctl.firmware.image.OptionRom;
import io.iopctl.firmware.image.Segment;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Width;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "image", description = "Inspect and convert firmware files. Needs no device.")
final class ImageCommand extends Subcommand {
    ImageCommand(Session session) {
        super(session);
    }

    @Command(name = "info", description = "Check a file, and show its format, entry and segments.")
    void info(@Mixin ImageArgument argument) {
        ImageFile file = argument.read(output());
        Optional<OptionRom> rom = OptionRom.in(file.image());
        output().report(() -> json(file).put("rom", rom.map(RomView::json)), () -> {
            List<String> lines = new ArrayList<>(lines(file));
            rom.ifPresent(found -> lines.addAll(RomView.lines(found)));
            return lines;
        });
    }

    @Command(
            name = "convert",
            description = "Save an image in another format.",
            footer = {"", "Example:", "  iopctl image convert redboot.elf redboot.srec"})
    void convert(
            @Mixin ImageArgument argument,
            @Parameters(index = "1", paramLabel = "OUT", description = "- is standard output.") Path out,
            @Option(names = "--to", paramLabel = "FORMAT", description = "raw, ihex or srec. Default: by OUT's suffix.")
                    @Nullable
                    ImageFormat to,
            @Mixin OffsetOption offset,
            @Option(
                            names = "--fill",
                            paramLabel = "BYTE",
                            defaultValue = "0xFF",
                            description = "What a raw file has in the gaps. Default: 0xFF, as erased flash.")
                    long fill) {
        Width.BYTE.checkFits(fill);
        ImageFormat format = ImageOutput.formatOf(out, to)
                .orElseThrow(() -> new BadInputException(
                        "cannot tell a format from the name " + out + ": end it in .bin, .hex or .srec, or pass --to"));
        try (ImageOutput target = new ImageOutput(out, format, output())) {
            Image read = argument.read(output()).image();
            Image image = read.movedTo(offset.value().orElse(read.start()));
            Json report = Json.object().put("file", out.toString()).hex("address", image.start());
            target.save(image, (byte) fill, report.put("size", image.size()));
            if (format == ImageFormat.RAW && image.start() != 0) {
                output().note("a raw file keeps no address; its first byte belongs at " + Hex.of(image.start()));
            }
        }
    }

    private static Json json(ImageFile file) {
        return Json.object()
                .put("format", file.format().label())
                .put("entry", entry(file.image()))
                .put("size", file.image().size())
                .put(
                        "segments",
                        file.image().segments().stream()
                                .map(segment -> Json.object()
                                        .hex("address", segment.address())
                                        .put("size", segment.size())
                                        .put("sha256", segment.sha256()))
                                .toList())
                .put("warnings", file.warnings());
    }

    private static List<String> lines(ImageFile file) {
        Image image = file.image();
        Table table = new Table()
                .row("format", file.format().title())
                .row("entry", entry(image).orElse("none"))
                .row("data", Numbers.size(image.size()));
        for (Segment segment : image.segments()) {
            table.row(
                    "segment",
                    Hex.of(segment.address(), 8),
                    Numbers.size(segment.size()),
                    "sha256 " + segment.sha256());
        }
        return table.lines();
    }

    private static Optional<String> entry(Image image) {
        return image.entry().stream().mapToObj(Hex::of).findFirst();
    }
}
