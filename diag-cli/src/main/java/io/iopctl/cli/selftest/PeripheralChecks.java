package io.iopctl.cli.selftest;

import io.iopctl.cli.output.StandIns;
import io.iopctl.driver.Board;
import io.iopctl.driver.internal.Pmmr;
import io.iopctl.regmap.Fact;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** The units behind the PMMR block. */
final class PeripheralChecks {
    private PeripheralChecks() {}

    static List<Check> all() {
        return Stream.of(
                        BridgeChecks.all(),
                        EccChecks.all(),
                        GpioChecks.all(),
                        I2cChecks.all(),
                        UartChecks.all(),
                        SgpioChecks.all(),
                        PmonChecks.all())
                .flatMap(List::stream)
                .toList();
    }

    /** The registers, with the transport core's units open to the tests if the board is emulated. */
    static Pmmr pmmr(Probe probe) {
        Board board = probe.board();
        return board.isEmulated() ? board.pmmr().withTransportUnits() : board.pmmr();
    }

    /** What a result must add if it rests on made-up facts. */
    static String standInRemark(Collection<? extends Fact> basis) {
        return StandIns.among(basis) ? " (stand-in values)" : "";
    }
}
