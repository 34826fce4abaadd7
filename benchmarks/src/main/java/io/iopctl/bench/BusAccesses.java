package io.iopctl.bench;

import io.iopctl.driver.Board;
import io.iopctl.driver.BoardOptions;
import io.iopctl.driver.mu.MessageQueues;
import io.iopctl.driver.sram.Sram;
import io.iopctl.emulator.AccessCounts;
import io.iopctl.emulator.Emulator;
import io.iopctl.regmap.RegisterMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The accesses that the emulator counts for an operation, once a first one has found its way. */
final class BusAccesses {
    private static final int FRAME = 0x1000;
    private static final int PAGES = 16;
    private static final int PAGE_BYTES = 8192;
    private static final long SRAM_OFFSET = 0x2_0000;

    private BusAccesses() {}

    static List<Row> run(Path scratch) {
        List<Row> rows = new ArrayList<>();
        RegisterMap map = RegisterMap.chip().with(Emulator.standIn());
        Emulator emulator = Emulator.open("");
        try (Board board = Board.open(emulator, BoardOptions.defaults().map(map))) {
            MessageQueues queues = board.mu().hardwareQueues();

            rows.addAll(
                    oneWrite("doorbell", count(emulator, () -> board.mu().host().ring(1))));
            rows.addAll(oneWrite("queue post", count(emulator, () -> queues.post(FRAME))));
            AccessCounts dma = count(emulator, () -> board.sdma().write(SRAM_OFFSET, new byte[1024]));
            // The channel's counter and its status, to see that it is free and that it is done.
            rows.add(row("SDMA transfer, reads", dma.barReads() + dma.configReads(), 4));
        }
        Emulator oneWindow = Emulator.open("layout=8k");
        try (Board board = Board.open(oneWindow, BoardOptions.defaults().map(map))) {
            AccessCounts pass =
                    count(oneWindow, () -> board.sram().read(SRAM_OFFSET, PAGES * PAGE_BYTES, Sram.Route.PIO));
            // Aiming is three writes: stop claiming, translate, claim again.
            rows.add(row(PAGES + " borrowed pages, configuration writes", pass.configWrites(), 3 * PAGES));
        }
        return rows;
    }

    private static List<Row> oneWrite(String what, AccessCounts counts) {
        return List.of(
                row(what + ", writes", counts.barWrites() + counts.configWrites(), 1),
                row(what + ", reads", counts.barReads() + counts.configReads(), 0));
    }

    private static Row row(String what, long count, int minimum) {
        return new Row(what, "", (double) count, "the protocol's minimum", minimum, Row.Goal.atMost(1));
    }

    private static AccessCounts count(Emulator emulator, Runnable operation) {
        operation.run();
        emulator.resetAccessCounts();
        operation.run();
        return emulator.accessCounts();
    }
}
