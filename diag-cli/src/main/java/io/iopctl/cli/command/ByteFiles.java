package io.iopctl.cli.command;

import io.iopctl.cli.output.HexDump;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Output;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.pci.Width;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Bytes between a device and the file that the user names, where {@code -} is a standard stream. */
public final class ByteFiles {

    private ByteFiles() {}

    public static boolean isStandardStream(Path named) {
        return named.toString().equals("-");
    }

    /** The file to open for reading. */
    public static Path source(Path named) {
        return isStandardStream(named) ? Path.of("/dev/stdin") : named;
    }

    public static byte[] load(Path file, int maxBytes) {
        byte[] data = UserFiles.read(source(file), "the file", maxBytes);
        if (data.length == 0) {
            throw new BadInputException(file + " is empty, so there is nothing to write");
        }
        return data;
    }

    /**
     * Without a file, shows a hex dump that starts at {@code offset}. A bad name is refused before the source is asked.
     */
    public static void deliver(Output output, Json result, long offset, @Nullable Path file, Supplier<byte[]> source) {
        if (file == null) {
            byte[] data = source.get();
            HexDump text = new HexDump(output::progress, offset, data.length, Width.BYTE);
            IntStream.range(0, data.length).forEach(at -> text.add(OptionalLong.of(Byte.toUnsignedLong(data[at]))));
            text.finish();
            output.done(result.put("data", HexFormat.of().formatHex(data)));
            return;
        }
        try (Destination target = new Destination(file, output)) {
            target.write(source.get());
        }
        output.done(result.put("file", file.toString()));
    }
}
