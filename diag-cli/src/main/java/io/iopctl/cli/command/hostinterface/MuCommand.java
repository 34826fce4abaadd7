package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.RegisterView;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.Location;
import io.iopctl.driver.internal.Pmmr;
import io.iopctl.driver.mu.Endpoint;
import io.iopctl.driver.mu.FirmwareOffer;
import io.iopctl.driver.mu.MessagingUnit;
import io.iopctl.driver.mu.ResetRequest;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Register;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "mu", description = "Use the Messaging Unit: mailboxes, doorbells, masks and queues.")
final class MuCommand extends Subcommand implements Runnable {
    private static final List<String> STATUS =
            List.of("IMR0", "IMR1", "IDR", "IISR", "IIMR", "OMR0", "OMR1", "ODR", "OISR", "OIMR");

    MuCommand(Session session) {
        super(session);
    }

    /** Which party a command acts as. */
    static final class Party {
        @Option(names = "--core", description = "Act as the core, through the PMMR block.")
        boolean core;

        Endpoint on(Board board) {
            return core ? board.mu().core() : board.mu().host();
        }
    }

    @Override
    public void run() {
        status();
    }

    @Command(
            name = "status",
            aliases = "show",
            description = "Show the mailboxes, doorbells, status and masks. This is the default.")
    void status() {
        Board board = session.board();
        Json values = Json.object();
        Table table = new Table();
        for (String name : STATUS) {
            Location location = board.at("mu." + name);
            Register register = location.register().orElseThrow();
            long value = location.read();
            values.put(name, RegisterView.hex(register, value));
            table.row(name, RegisterView.hex(register, value), RegisterView.summary(register, value));
        }
        output().report(() -> values, table::lines);
    }

    @Command(name = "send", description = "Write a message to a mailbox.")
    void send(
            @Parameters(index = "0", paramLabel = "MAILBOX", description = "0 or 1.") int mailbox,
            @Parameters(index = "1", paramLabel = "MESSAGE", description = "32 bits.") long message,
            @Mixin Party party) {
        int word = word(message);
        checkMailbox(mailbox);
        party.on(session.board()).send(mailbox, word);
        output().done(Json.object().put("mailbox", mailbox).put("value", Hex.word(word)));
    }

    @Command(name = "receive", description = "Wait for a new message and take it. Exits with 1 if none comes.")
    int receive(
            @Parameters(paramLabel = "MAILBOX", description = "0 or 1.") int mailbox,
            @Mixin Receiving receiving,
            @Mixin Party party) {
        checkMailbox(mailbox);
        Endpoint endpoint = party.on(session.board());
        return receiving.report(session, "a message in mailbox " + mailbox, () -> endpoint.receive(mailbox));
    }

    @Command(name = "ring", description = "Set doorbell bits at the other party.")
    void ring(
            @Parameters(paramLabel = "BITS", description = "A mask, not a bit's number.") long bits,
            @Mixin Party party) {
        int word = word(bits);
        party.on(session.board()).ring(word);
        output().done(Json.object().put("value", Hex.word(word)));
    }

    @Command(name = "ack", description = "Clear doorbell bits that the other party rang.")
    void ack(
            @Parameters(arity = "0..1", paramLabel = "BITS", description = "Default: all that are set.") @Nullable
                    Long bits,
            @Mixin Party party) {
        OptionalInt given = bits == null ? OptionalInt.empty() : OptionalInt.of(word(bits));
        Endpoint endpoint = party.on(session.board());
        int word = given.orElseGet(endpoint::doorbells);
        endpoint.acknowledge(word);
        output().done(Json.object().put("value", Hex.word(word)));
    }

    @Command(name = "mask", description = "Show or set the interrupt mask. A 1 keeps that cause from interrupting.")
    void mask(@Parameters(arity = "0..1", paramLabel = "BITS") @Nullable Long bits, @Mixin Party party) {
        if (bits == null) {
            String mask = Hex.word(party.on(session.board()).mask());
            output().report(Json.object().put("value", mask), mask);
        } else {
            int word = word(bits);
            party.on(session.board()).setMask(word);
            output().done(Json.object().put("value", Hex.word(word)));
        }
    }

    @Command(name = "reset", description = "Ask for a reset through IRCSR, and return without waiting.")
    void reset(
            @Parameters(
                            arity = "0..1",
                            paramLabel = "KIND",
                            defaultValue = "internal",
                            description =
                                    "internal (the cores and the internal bus; the default), selective or coordinated.")
                    String kind) {
        ResetRequest request = switch (kind.toLowerCase(Locale.ROOT)) {
            case "internal" -> ResetRequest.INTERNAL_BUS;
            case "selective" -> ResetRequest.SELECTIVE;
            case "coordinated" -> ResetRequest.COORDINATED;
            default -> throw new BadInputException("a reset is internal, selective or coordinated, not '" + kind + "'");
        };
        Board board = session.board();
        MessagingUnit mu = board.mu();
        session.confirm(board, "resets the firmware, and loses whatever it has not written to disk");
        mu.requestReset(request);
        output().done(Json.object().put("requested", kind.toLowerCase(Locale.ROOT)));
    }

    @Command(
            name = "hello",
            description = "Shake hands with firmware that speaks iopctl's protocol. Exits with 1 if none answers.")
    int hello() {
        Board board = session.board();
        MessagingUnit mu = board.mu();
        session.confirm(board, "writes to mailbox 0, which a vendor's firmware may take for a command");
        Optional<FirmwareOffer> answer = mu.hello();
        if (answer.isEmpty()) {
            output().report(Json.object().put("answered", false), "no firmware answered");
            return ExitCode.FAILED;
        }
        FirmwareOffer offer = answer.get();
        Optional<String> ring =
                offer.ringOffset().stream().mapToObj(offset -> Hex.of(offset)).findFirst();
        output().report(
                        Json.object()
                                .put("answered", true)
                                .put("version", offer.version())
                                .put("hardwareQueues", offer.hardwareQueues())
                                .put("ring", ring),
                        "protocol version " + offer.version() + ", hardware queues " + onOff(offer.hardwareQueues())
                                + ", "
                                + ring.map(offset -> "ring at sram:" + offset).orElse("no ring"));
        return ExitCode.OK;
    }

    private static void checkMailbox(int mailbox) {
        Pmmr.checkIndex("mailbox", mailbox, Endpoint.MAILBOXES);
    }
}
