package io.iopctl.cli.command;

import io.iopctl.cli.output.HexDump;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.OutputFile;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.access.Ranges;
import io.iopctl.driver.atu.AddressMap;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Numbers;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.pci.Width;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The file and terminal side of {@code sram} and {@code sdma}, which differ only in how the bytes travel. */
final class SramFiles {
    private static final Path STANDARD_OUTPUT = Path.of("-");

    private final Session session;
    private final long sramSize;

    SramFiles(Session session) {
        this.session = session;
        sramSize = new AddressMap(session.map()).sram().size();
    }

    /** Reads with the given means, into a file, to standard output for {@code -}, or as a hex dump. */
    void read(long offset, int length, @Nullable Path file, Function<Board, byte[]> means) {
        checkRange(offset, length);
        Json result = Json.object().hex("offset", offset).put("length", length);
        if (file == null) {
            byte[] data = means.apply(session.board());
            HexDump text = new HexDump(session.output()::progress, offset, length, Width.BYTE);
            IntStream.range(0, length).forEach(at -> text.add(OptionalLong.of(Byte.toUnsignedLong(data[at]))));
            text.finish();
            session.output().done(result.put("data", HexFormat.of().formatHex(data)));
            return;
        }
        try (OutputFile target = OutputFile.prepare(file.equals(STANDARD_OUTPUT) ? Path.of("/dev/stdout") : file)) {
            target.write(means.apply(session.board()));
        }
        if (!file.equals(STANDARD_OUTPUT)) {
            session.output().done(result.put("file", file.toString()));
        }
    }

    /** Writes a file, or standard input for {@code -}, with the given means. */
    void write(long offset, Path file, BiConsumer<Board, byte[]> means) {
        byte[] data =
                UserFiles.read(file.equals(STANDARD_OUTPUT) ? Path.of("/dev/stdin") : file, "the file", (int) sramSize);
        if (data.length == 0) {
            throw new BadInputException(file + " is empty, so there is nothing to write");
        }
        checkRange(offset, data.length);
        Board board = session.board();
        board.hostInterface();
        session.confirm(
                board, "overwrites " + Numbers.size(data.length) + " of SRAM, which running firmware may be using");
        means.accept(board, data);
        session.output().done(Json.object().hex("offset", offset).put("length", data.length));
    }

    private void checkRange(long offset, int length) {
        Ranges.check("sram", sramSize, offset, length);
    }
}
