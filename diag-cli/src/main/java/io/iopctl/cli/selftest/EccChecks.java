package io.iopctl.cli.selftest;

import io.iopctl.driver.smcu.EccError;
import io.iopctl.driver.smcu.SramController;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Region;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The SRAM's ECC, by planting single-bit errors. Worse ones are left out: they abort a read, which can upset a host.
 */
final class EccChecks {
    private static final long WORD = 0x100;
    private static final int VALUE = 0x9A00_DE00;

    /** Bits whose syndromes the manual gives. */
    private static final List<Integer> BITS = List.of(0, 8, 31);

    private EccChecks() {}

    static List<Check> all() {
        return List.of(Check.writing("smcu.ecc", EccChecks::correction));
    }

    private static String correction(Probe probe) {
        probe.dependsOn("sram.");
        SramController controller = probe.board().sramController();
        controller.requireKnown();
        Region sram = probe.takeover().sram();
        SramController.Settings before = controller.settings();
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(() -> controller.configure(before));
            cleanup.add(controller::clearLog);
            cleanup.add(() -> sram.write32(WORD, VALUE));
            controller.configure(SramController.Settings.ON);
            for (int bit : BITS) {
                controller.clearLog();
                controller.injectFlip(WORD, VALUE, bit);
                CheckFailure.expect(sram.read32(WORD), VALUE, "the corrected word, with bit " + bit + " flipped,");
                Optional<EccError> logged = controller.loggedError();
                if (logged.filter(error ->
                                error.offset() == WORD && error.dataBit().equals(OptionalInt.of(bit)))
                        .isEmpty()) {
                    throw new CheckFailure("bit " + bit + " was flipped at sram:" + Hex.of(WORD) + ", but the log has "
                            + logged.map(EccError::label).orElse("nothing"));
                }
            }
            if (controller.scrub(WORD, Integer.BYTES).size() != 1
                    || !controller.scrub(WORD, Integer.BYTES).isEmpty()) {
                throw new CheckFailure("a scrub does not repair the word at sram:" + Hex.of(WORD));
            }
        }
        return "flipped bits are corrected, logged and scrubbed"
                + PeripheralChecks.standInRemark(
                        probe.board().map().unit("smcu").facts());
    }
}
