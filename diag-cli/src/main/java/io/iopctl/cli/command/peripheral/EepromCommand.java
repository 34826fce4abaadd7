package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.command.ByteFiles;
import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.i2c.Eeprom;
import io.iopctl.driver.i2c.EepromType;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "eeprom", description = "Read, write and verify a 24Cxx EEPROM.")
final class EepromCommand extends Subcommand {
    EepromCommand(Session session) {
        super(session);
    }

    /** Which part, and where in it. */
    static final class Part {
        @Mixin
        final I2cBusArguments bus = new I2cBusArguments();

        @Parameters(index = "1", paramLabel = "ADDRESS", description = "Usually 0x50.")
        int address;

        @Parameters(index = "2", paramLabel = "TYPE", description = "24c01 to 24c512. It cannot be detected safely.")
        String typeName;

        @Option(names = "--offset", paramLabel = "OFFSET", description = "Default: 0.")
        int offset;

        EepromType type() {
            return EepromType.named(typeName);
        }

        Eeprom open(Session session, int length) {
            type().checkRange(offset, length);
            bus.checkAddress(address);
            return new Eeprom(bus.open(session), address, type(), session.clock());
        }

        Json json(int length) {
            return bus.json(address)
                    .put("type", type().name())
                    .hex("offset", offset)
                    .put("length", length);
        }
    }

    @Command(name = "read", description = "Read it into a file, or show it.")
    void read(
            @Mixin Part part,
            @Parameters(
                            index = "3",
                            arity = "0..1",
                            paramLabel = "FILE",
                            description = "- is standard output. Default: a hex dump.")
                    @Nullable
                    Path file,
            @Option(names = "--length", paramLabel = "SIZE", description = "Default: to the end.") @Nullable
                    Integer size) {
        requireSome("--length", size);
        int length = size != null ? size : Math.max(1, part.type().size() - part.offset);
        ByteFiles.deliver(
                output(),
                part.json(length),
                part.offset,
                file,
                () -> part.open(session, length).read(part.offset, length));
    }

    @Command(
            name = "write",
            description = "Write the pages that differ from a file, and verify. Exits with 1 if they did not hold.")
    int write(
            @Mixin Part part,
            @Parameters(index = "3", paramLabel = "FILE", description = "- is standard input.") Path file) {
        byte[] data = ByteFiles.load(file, part.type().size());
        Eeprom eeprom = part.open(session, data.length);
        session.confirm(
                session.board(),
                "overwrites " + Numbers.size(data.length) + " of an EEPROM, which may hold the board's identity,");
        int pages = eeprom.write(part.offset, data);
        return verdict(
                eeprom.verify(part.offset, data),
                part.json(data.length).put("pagesWritten", pages),
                "wrote " + pages + (pages == 1 ? " page" : " pages") + " and verified " + Numbers.size(data.length),
                ". Is it write-protected, or of another type?");
    }

    @Command(name = "verify", description = "Compare it with a file. Exits with 1 if they differ.")
    int verify(
            @Mixin Part part,
            @Parameters(index = "3", paramLabel = "FILE", description = "- is standard input.") Path file) {
        byte[] data = ByteFiles.load(file, part.type().size());
        return verdict(
                part.open(session, data.length).verify(part.offset, data),
                part.json(data.length),
                "verified " + Numbers.size(data.length),
                "");
    }

    private int verdict(Optional<Eeprom.Mismatch> mismatch, Json result, String success, String advice) {
        result.put("matches", mismatch.isEmpty())
                .put(
                        "mismatch",
                        mismatch.map(first -> Json.object()
                                .hex("offset", first.offset())
                                .put("expected", Hex.of(first.expected(), 2))
                                .put("found", Hex.of(first.found(), 2))));
        output().report(
                        result,
                        mismatch.map(first -> "the EEPROM differs first at offset " + Hex.of(first.offset())
                                        + ": it has " + Hex.of(first.found(), 2) + ", not "
                                        + Hex.of(first.expected(), 2) + advice)
                                .orElse(success));
        return mismatch.isEmpty() ? ExitCode.OK : ExitCode.FAILED;
    }
}
