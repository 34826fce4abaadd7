package io.iopctl.cli.selftest;

import io.iopctl.driver.Board;
import io.iopctl.driver.mu.Endpoint;
import io.iopctl.driver.mu.FirmwareOffer;
import io.iopctl.driver.mu.SramRing;
import io.iopctl.driver.sram.Sram;
import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.pci.Region;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps firmware out of the way while the self-test plays the core and overwrites the SRAM, and hands the board back
 * afterwards. Firmware that follows the protocol acts only on causes that IIMR does not mask.
 */
final class Takeover implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Takeover.class);

    private final Board board;
    private final Cleanup handBack = new Cleanup();
    private Optional<FirmwareOffer> offer = Optional.empty();
    private boolean greeted;
    private boolean coreTaken;
    private boolean sramTaken;

    Takeover(Board board) {
        this.board = board;
    }

    /** What firmware offered. It is asked once, before anything is taken from it. */
    Optional<FirmwareOffer> firmware() {
        if (!greeted) {
            greeted = true;
            offer = board.mu().hello();
        }
        return offer;
    }

    /** The core's end of the Messaging Unit, with every interrupt masked on both sides and nothing pending. */
    Endpoint core() {
        Endpoint core = board.mu().core();
        if (!coreTaken) {
            firmware();
            mask(core);
            mask(board.mu().host());
            handBack.add(this::clearPending);
            coreTaken = true;
        }
        clearPending();
        return core;
    }

    /** The SRAM, free to be overwritten. The firmware's ring is put back at the end; the rest is lost. */
    Region sram() {
        Sram sram = board.sram();
        if (!sramTaken) {
            try {
                core();
            } catch (UnavailableException e) {
                LOG.debug("firmware keeps running during the SRAM tests: {}", e.getMessage());
            }
            firmware().ifPresent(found -> found.ringOffset().ifPresent(offset -> keepRing(sram, offset)));
            sramTaken = true;
        }
        return sram.region();
    }

    @Override
    public void close() {
        handBack.close();
    }

    private void mask(Endpoint endpoint) {
        int before = endpoint.mask();
        endpoint.setMask(before | endpoint.allCauses());
        handBack.add(() -> endpoint.setMask(before));
    }

    private void clearPending() {
        for (Endpoint endpoint : List.of(board.mu().host(), board.mu().core())) {
            endpoint.acknowledge(endpoint.doorbells());
            IntStream.range(0, Endpoint.MAILBOXES).forEach(endpoint::receive);
        }
    }

    private void keepRing(Sram sram, int offset) {
        try {
            byte[] saved =
                    sram.read(offset, (int) SramRing.at(sram.region(), offset).size(), Sram.Route.PIO);
            handBack.add(() -> sram.write(offset, saved, Sram.Route.PIO));
        } catch (DeviceException e) {
            board.checkPresent();
            LOG.debug("the firmware's ring cannot be kept: {}", e.getMessage());
        }
    }
}
