package io.iopctl.cli.command.firmware;

import io.iopctl.cli.command.ByteFiles;
import io.iopctl.cli.output.Output;
import io.iopctl.firmware.image.ImageFile;
import io.iopctl.firmware.image.ImageFormat;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** An image file on the command line. */
final class ImageArgument {
    @Parameters(
            index = "0",
            paramLabel = "FILE",
            description = "Raw, Intel HEX, S-record or ELF32. - is standard input.")
    private Path file;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "Read it as raw, ihex, srec or elf. Default: by its content.")
    private @Nullable ImageFormat format;

    ImageFile read(Output output) {
        ImageFile read = ImageFile.read(ByteFiles.source(file), Optional.ofNullable(format));
        read.warnings().forEach(output::note);
        return read;
    }
}
