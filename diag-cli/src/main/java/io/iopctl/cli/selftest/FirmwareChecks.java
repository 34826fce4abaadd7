package io.iopctl.cli.selftest;

import io.iopctl.driver.mu.Endpoint;
import io.iopctl.driver.mu.FirmwareOffer;
import io.iopctl.driver.mu.MessageQueues;
import io.iopctl.driver.mu.MessagingUnit;
import io.iopctl.driver.mu.SramRing;
import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import java.util.List;

/** The checks that need firmware. They are skipped unless it answers the handshake. */
final class FirmwareChecks {
    private static final int ENTRIES = 4;

    private FirmwareChecks() {}

    static List<Check> all() {
        return List.of(
                Check.writing("mu.firmware", FirmwareChecks::echo),
                Check.writing("mu.firmware-queues", FirmwareChecks::hardwareQueues),
                Check.writing("mu.firmware-ring", FirmwareChecks::ring));
    }

    private static FirmwareOffer offer(Probe probe) {
        return probe.takeover()
                .firmware()
                .orElseThrow(() -> new UnavailableException("no firmware answered the handshake"));
    }

    private static String echo(Probe probe) {
        FirmwareOffer offer = offer(probe);
        MessagingUnit mu = probe.board().mu();
        for (int mailbox = 0; mailbox < Endpoint.MAILBOXES; mailbox++) {
            int message = Patterns.CHECKERED << mailbox;
            mu.host().send(mailbox, message);
            CheckFailure.expect(mu.awaitMessage(mailbox, Probe.PATIENCE), message, "the echo in mailbox " + mailbox);
        }
        return "firmware with protocol version " + offer.version() + " echoes both mailboxes";
    }

    private static String hardwareQueues(Probe probe) {
        if (!offer(probe).hardwareQueues()) {
            throw new UnavailableException("the firmware serves no hardware queues");
        }
        return loopBack(probe, probe.board().mu().hardwareQueues());
    }

    private static String ring(Probe probe) {
        int offset =
                offer(probe).ringOffset().orElseThrow(() -> new UnavailableException("the firmware serves no ring"));
        try {
            return loopBack(
                    probe,
                    SramRing.at(probe.board().sram().region(), offset)
                            .hostEnd(probe.board().mu()));
        } catch (DeviceException e) {
            throw new CheckFailure(String.valueOf(e.getMessage()));
        }
    }

    private static String loopBack(Probe probe, MessageQueues queues) {
        QueueChecks.drain(queues);
        for (int entry = 1; entry <= ENTRIES; entry++) {
            QueueChecks.expectRoom(queues.post(entry));
            CheckFailure.expect(probe.deadline().awaitValue(queues::receive), entry, "the echo of a posted entry");
            QueueChecks.expectRoom(queues.giveFree(entry));
            CheckFailure.expect(probe.deadline().awaitValue(queues::takeFree), entry, "the echo of a free entry");
        }
        Endpoint host = probe.board().mu().host();
        host.acknowledge(host.doorbells());
        return "firmware echoes posted and free entries";
    }
}
