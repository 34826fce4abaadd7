package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.command.ByteFiles;
import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.atu.AddressMap;
import io.iopctl.driver.internal.Ranges;
import io.iopctl.internal.text.Numbers;
import java.nio.file.Path;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** The file and terminal side of {@code sram} and {@code sdma}, which differ only in how the bytes travel. */
final class SramFiles {
    private final Session session;
    private final long sramSize;

    /** The arguments of a read. */
    static final class Reading {
        @Parameters(index = "0", paramLabel = "OFFSET", description = "Where in the SRAM to start.")
        long offset;

        @Parameters(index = "1", paramLabel = "LENGTH", description = "In bytes.")
        int length;

        @Parameters(
                index = "2",
                arity = "0..1",
                paramLabel = "FILE",
                description = "- is standard output. Default: a hex dump.")
        @Nullable
        Path file;
    }

    /** The arguments of a write. */
    static final class Writing {
        @Parameters(index = "0", paramLabel = "OFFSET", description = "Where in the SRAM to start.")
        long offset;

        @Parameters(index = "1", paramLabel = "FILE", description = "- is standard input.")
        Path file;
    }

    SramFiles(Session session) {
        this.session = session;
        sramSize = new AddressMap(session.map()).sram().size();
    }

    /** Reads with the given means, into a file, to standard output for {@code -}, or as a hex dump. */
    void read(Reading what, Function<Board, byte[]> means) {
        long offset = what.offset;
        int length = what.length;
        Subcommand.requireSome("LENGTH", length);
        checkRange(offset, length);
        Json result = Json.object().hex("offset", offset).put("length", length);
        ByteFiles.deliver(session.output(), result, offset, what.file, () -> means.apply(session.board()));
    }

    /** Writes a file, or standard input for {@code -}, with the given means. */
    void write(Writing what, BiConsumer<Board, byte[]> means) {
        long offset = what.offset;
        byte[] data = ByteFiles.load(what.file, (int) sramSize);
        checkRange(offset, data.length);
        Board board = Subcommand.recognised(session.board());
        session.confirm(
                board, "overwrites " + Numbers.size(data.length) + " of SRAM, which running firmware may be using");
        means.accept(board, data);
        session.output().done(Json.object().hex("offset", offset).put("length", data.length));
    }

    private void checkRange(long offset, int length) {
        Ranges.check("sram", sramSize, offset, length);
    }
}
