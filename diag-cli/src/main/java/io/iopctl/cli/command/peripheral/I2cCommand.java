package io.iopctl.cli.command.peripheral;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.HexDump;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.i2c.I2c;
import io.iopctl.driver.i2c.I2cException;
import io.iopctl.driver.i2c.Lines;
import io.iopctl.driver.i2c.Message;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Width;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "i2c",
        description = "Use the three I2C buses, with the arguments of i2c-tools.",
        footer = {
            "",
            "Examples:",
            "  iopctl i2c scan 1",
            "  iopctl i2c read 1 0x48 0 w",
            "  iopctl i2c transfer 1 w1@0x50 0x10 r4",
            "  iopctl i2c eeprom read 1 0x50 24c02"
        })
final class I2cCommand extends Subcommand implements Runnable {
    private static final int REGISTERS = 256;
    private static final int HIGHEST_RESERVED = 0x7F;

    /** A byte, a word with its low byte first, or a block. */
    enum Mode {
        B,
        W,
        I
    }

    I2cCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        status();
    }

    @Command(name = "status", aliases = "show", description = "Show the lines of each bus. This is the default.")
    void status() {
        Table table = new Table();
        List<Json> buses = new ArrayList<>();
        for (int number = 0; number < I2c.UNITS; number++) {
            I2c bus = session.board().i2c(number);
            Lines lines = bus.settledLines();
            table.row(
                    bus.name(),
                    lines.isIdle() ? "idle" : "stuck",
                    lines.label(),
                    bus.belongsToTransportCore() ? "the transport core's" : "");
            buses.add(Json.object()
                    .put("bus", number)
                    .put("idle", lines.isIdle())
                    .put("scl", lines.scl() ? 1 : 0)
                    .put("sda", lines.sda() ? 1 : 0));
        }
        output().report(() -> Json.object().put("buses", buses), table::lines);
    }

    @Command(
            name = "scan",
            aliases = "detect",
            description = "Find devices by reading a byte from each, as i2cdetect -r does.")
    void scan(
            @Mixin I2cBusArguments bus,
            @Parameters(index = "1", arity = "0..1", paramLabel = "FIRST", description = "Default: 0x08.") @Nullable
                    Integer from,
            @Parameters(index = "2", arity = "0..1", paramLabel = "LAST", description = "Default: 0x77.") @Nullable
                    Integer to) {
        int first = from != null ? bus.checkAddress(from) : bus.allowsReserved() ? 1 : I2c.FIRST_ADDRESS;
        int last = to != null ? bus.checkAddress(to) : bus.allowsReserved() ? HIGHEST_RESERVED : I2c.LAST_ADDRESS;
        if (first > last) {
            throw new BadInputException("the first address, " + Hex.of(first, 2) + ", is above the last");
        }
        I2c unit = bus.open(session);
        session.confirm(
                session.board(), "reads from every address of " + unit.name() + ", which can upset write-only devices");
        List<Integer> found = unit.scan(first, last);
        int own = unit.ownAddress();
        output().report(
                        () -> bus.json()
                                .put(
                                        "devices",
                                        found.stream()
                                                .map(address -> Hex.of(address, 2))
                                                .toList()),
                        () -> I2cNotation.grid(first, last, found, own));
    }

    @Command(name = "read", aliases = "get", description = "Read a device's register, as i2cget does.")
    void read(
            @Mixin I2cBusArguments bus,
            @Parameters(index = "1", paramLabel = "ADDRESS", description = "7 bits, such as 0x50.") int address,
            @Parameters(index = "2", arity = "0..1", paramLabel = "REGISTER", description = "Default: just read.")
                    @Nullable
                    String register,
            @Parameters(
                            index = "3",
                            arity = "0..1",
                            paramLabel = "MODE",
                            defaultValue = "b",
                            description = "b: a byte (default). w: a word, low byte first. i: a block.")
                    Mode mode,
            @Parameters(index = "4", arity = "0..1", paramLabel = "LENGTH", description = "Of a block. Default: 32.")
                    @Nullable
                    Integer length) {
        if (length != null && mode != Mode.I) {
            throw new BadInputException("only a block, mode i, takes a length");
        }
        int count = switch (mode) {
            case B -> 1;
            case W -> 2;
            case I -> Objects.requireNonNullElse(length, 32);
        };
        Message reading = Message.read(bus.checkAddress(address), count);
        List<Message> messages = register == null
                ? List.of(reading)
                : List.of(Message.write(address, I2cNotation.parseByte(register)), reading);
        byte[] data = bus.open(session).transfer(messages).get(0);
        String text =
                mode == Mode.W ? "0x%02x%02x".formatted(data[1], data[0]) : String.join(" ", I2cNotation.hex(data));
        output().report(
                        bus.json(address)
                                .put("value", mode == Mode.I ? null : text)
                                .put("data", HexFormat.of().formatHex(data)),
                        text);
    }

    @Command(name = "write", aliases = "set", description = "Write a device's register, as i2cset does.")
    void write(
            @Mixin I2cBusArguments bus,
            @Parameters(index = "1", paramLabel = "ADDRESS", description = "7 bits, such as 0x50.") int address,
            @Parameters(
                            index = "2..*",
                            arity = "1..*",
                            paramLabel = "REGISTER [VALUE...] [MODE]",
                            hideParamSyntax = true,
                            description = "Bytes; or with the mode w, one word, low byte first.")
                    List<String> words) {
        String last = words.get(words.size() - 1).toLowerCase(Locale.ROOT);
        List<String> values = last.matches("[bwi]") && words.size() > 1 ? words.subList(0, words.size() - 1) : words;
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        if (!last.equals("w")) {
            values.forEach(value -> data.write(I2cNotation.parseByte(value)));
        } else if (values.size() == 2) {
            int word = Numbers.parse("a word", values.get(1), 0, 0xFFFF);
            data.writeBytes(
                    new byte[] {I2cNotation.parseByte(values.get(0)), (byte) word, (byte) (word >>> Byte.SIZE)});
        } else {
            throw new BadInputException("the mode w takes a register and one value");
        }
        send(bus, List.of(Message.write(address, data.toByteArray())));
        output().done(bus.json(address).put("data", HexFormat.of().formatHex(data.toByteArray())));
    }

    @Command(name = "transfer", description = "Send messages with a repeated START between them, as i2ctransfer does.")
    void transfer(
            @Mixin I2cBusArguments bus,
            @Parameters(
                            index = "1..*",
                            arity = "1..*",
                            paramLabel = "MESSAGE",
                            description = "rLENGTH[@ADDRESS], or wLENGTH[@ADDRESS] and its bytes. A byte that ends in"
                                    + " =, + or - fills the rest.")
                    List<String> words) {
        List<byte[]> replies = send(bus, I2cNotation.messages(words));
        output().report(
                        () -> bus.json()
                                .put(
                                        "reads",
                                        replies.stream()
                                                .map(HexFormat.of()::formatHex)
                                                .toList()),
                        () -> replies.stream()
                                .map(reply -> String.join(" ", I2cNotation.hex(reply)))
                                .toList());
    }

    @Command(name = "dump", description = "Show a device's 256 registers, read one by one as i2cdump does.")
    void dump(
            @Mixin I2cBusArguments bus,
            @Parameters(index = "1", paramLabel = "ADDRESS", description = "7 bits, such as 0x50.") int address) {
        bus.checkAddress(address);
        I2c unit = bus.open(session);
        session.confirm(session.board(), "reads every register of an I2C device, which can have effects");
        HexDump text = new HexDump(output()::progress, 0, REGISTERS, Width.BYTE);
        List<Optional<String>> values = new ArrayList<>();
        for (int register = 0; register < REGISTERS; register++) {
            Optional<Long> value = readIfPresent(unit, address, register);
            text.add(value.map(OptionalLong::of).orElse(OptionalLong.empty()));
            values.add(value.map(Width.BYTE::hex));
        }
        output().done(bus.json(address).put("registers", values));
    }

    @Command(name = "recover", description = "Reset the unit, and clock a stuck bus until it is free.")
    void recover(@Mixin I2cBusArguments bus) {
        I2c unit = bus.open(session);
        int pulses = unit.recover();
        output().report(
                        bus.json().put("pulses", pulses),
                        unit.name() + " is free after "
                                + (pulses == 0 ? "a reset of the unit" : pulses + " clock pulses"));
    }

    private List<byte[]> send(I2cBusArguments bus, List<Message> messages) {
        messages.forEach(message -> bus.checkAddress(message.address()));
        I2c unit = bus.open(session);
        if (!messages.stream().allMatch(Message::isRead)) {
            session.confirm(session.board(), "writes to a device of " + unit.name());
        }
        return unit.transfer(messages);
    }

    private static Optional<Long> readIfPresent(I2c unit, int address, int register) {
        try {
            return Optional.of(Byte.toUnsignedLong(unit.read(address, new byte[] {(byte) register}, 1)[0]));
        } catch (I2cException e) {
            if (e.reason() != I2cException.Reason.DATA_REFUSED) {
                throw e;
            }
            return Optional.empty();
        }
    }
}
