package io.iopctl.cli.selftest;

import io.iopctl.driver.mu.Endpoint;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Unit;
import java.util.List;

/** Mailboxes, doorbells and masks in both directions, with the self-test playing the core. */
final class MuChecks {
    private MuChecks() {}

    static List<Check> all() {
        return List.of(
                Check.reading("mu.status", MuChecks::status),
                Check.writing("mu.mailboxes", MuChecks::mailboxes),
                Check.writing("mu.doorbells", MuChecks::doorbells),
                Check.writing("mu.masks", MuChecks::masks));
    }

    /** Firmware may ring between the two reads, so only a lasting disagreement counts. */
    private static String status(Probe probe) {
        Endpoint host = probe.board().mu().host();
        Unit mu = probe.board().map().unit("mu");
        Field summary = mu.field("OISR", "DOORBELL");
        Field bells = mu.field("ODR", "SOFTWARE");
        if (!probe.deadline().await(() -> summary.isSet(host.status()) == bells.isSet(host.doorbells()))) {
            throw new CheckFailure(
                    "OISR (" + Hex.word(host.status()) + ") disagrees with ODR (" + Hex.word(host.doorbells()) + ")");
        }
        return "OISR is " + Hex.word(host.status()) + " and agrees with ODR";
    }

    private static String mailboxes(Probe probe) {
        Endpoint core = probe.takeover().core();
        Endpoint host = probe.board().mu().host();
        for (int mailbox = 0; mailbox < Endpoint.MAILBOXES; mailbox++) {
            exchange(host, core, mailbox, "IMR" + mailbox);
            exchange(core, host, mailbox, "OMR" + mailbox);
        }
        return "all four mailboxes carry every bit, and flag each message";
    }

    private static void exchange(Endpoint from, Endpoint to, int mailbox, String name) {
        for (int pattern : Patterns.walking()) {
            from.send(mailbox, pattern);
            CheckFailure.expect(to.receive(mailbox), pattern, "the message in " + name);
        }
        if (to.receive(mailbox).isPresent()) {
            throw new CheckFailure("the status bit of " + name + " does not clear");
        }
    }

    private static String doorbells(Probe probe) {
        Endpoint core = probe.takeover().core();
        Endpoint host = probe.board().mu().host();
        ringEach(host, core, "IDR");
        ringEach(core, host, "ODR");
        return "all 32 bits of IDR and ODR set, show in the status, and clear";
    }

    private static void ringEach(Endpoint from, Endpoint to, String name) {
        expectBells(to, 0, name);
        int quiet = to.status();
        for (int bit = 0; bit < Integer.SIZE; bit++) {
            from.ring(1 << bit);
            expectBells(to, 1 << bit, name);
            if (to.status() == quiet) {
                throw new CheckFailure("bit " + bit + " of " + name + " does not show in the interrupt status");
            }
            to.acknowledge(1 << bit);
            expectBells(to, 0, name);
        }
    }

    private static void expectBells(Endpoint to, int expected, String name) {
        int found = to.doorbells();
        if (found != expected) {
            int bit = Integer.numberOfTrailingZeros(found ^ expected);
            throw new CheckFailure(
                    "bit " + bit + " of " + name + " is stuck at " + (found >>> bit & 1),
                    Diagnosis.of("doorbell-stuck").with("bit", bit));
        }
    }

    /** IIMR is left alone: clearing any of its bits would wake the firmware. */
    private static String masks(Probe probe) {
        probe.takeover().core();
        Endpoint host = probe.board().mu().host();
        int masked = host.mask();
        // Mask bits whose position is only assumed would fail a good board.
        List<Field> causes = probe.board().map().unit("mu").register("OIMR").knownFields().stream()
                .filter(field -> field.reset().isPresent() && !field.isSet(host.status()))
                .toList();
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(() -> host.setMask(masked));
            for (Field cause : causes) {
                for (int value = 0; value <= 1; value++) {
                    host.setMask((int) cause.insert(masked, value));
                    CheckFailure.expect((int) cause.extract(host.mask()), value, "OIMR." + cause.name());
                }
            }
        }
        return causes.size() + " bits of OIMR set and clear";
    }
}
