package io.iopctl.cli.command.firmware;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where an image goes. */
final class OffsetOption {
    @Option(
            names = "--offset",
            paramLabel = "N",
            description = "Put the image's first byte here. Default: where the file says; 0 for a raw file.")
    private @Nullable Long offset;

    OptionalLong value() {
        return offset == null ? OptionalLong.empty() : OptionalLong.of(offset);
    }
}
