package io.iopctl.cli.command.firmware;

import io.iopctl.cli.command.Destination;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Output;
import io.iopctl.error.BadInputException;
import io.iopctl.firmware.image.Image;
import io.iopctl.firmware.image.ImageFormat;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file that an image is saved to. Its name and format are checked before any work is done. */
final class ImageOutput implements AutoCloseable {
    private final Output output;
    private final ImageFormat format;
    private final Destination file;

    ImageOutput(Path named, ImageFormat format, Output output) {
        if (format == ImageFormat.ELF) {
            throw new BadInputException("ELF can be read but not written: use raw, ihex or srec");
        }
        this.format = format;
        this.output = output;
        file = new Destination(named, output);
    }

    /** The format that was asked for, or else the one that the name suggests. */
    static Optional<ImageFormat> formatOf(Path named, @Nullable ImageFormat given) {
        return Optional.ofNullable(given).or(() -> ImageFormat.bySuffix(named.toString()));
    }

    void save(Image image, byte fill, Json report) {
        file.write(format.encode(image, fill));
        output.done(report.put("format", format.label()));
    }

    @Override
    public void close() {
        file.close();
    }
}
