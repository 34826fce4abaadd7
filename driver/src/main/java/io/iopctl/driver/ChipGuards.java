package io.iopctl.driver;

import io.iopctl.driver.access.GuardedFunction.BarWriteCheck;
import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.config.HostInterface;
import io.iopctl.driver.irq.MsixTable;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Unit;
import java.util.stream.LongStream;

/** The safety rules that need knowledge of the 4138xx. */
final class ChipGuards {
    private ChipGuards() {}

    static void install(Board board, ConfigSpace unguarded) {
        // On PCI-X, a read that no unit claims shows in ATUISR alone (p116).
        Register causes = board.map().unit(board.hostInterface().atuUnit()).register("ATUISR");
        if (board.hostInterface() == HostInterface.PCI_X
                && causes.offset() < unguarded.region().size()) {
            board.function().liveness().watchAbortFlag(unguarded.handle(causes), causes.field("INTERNAL_MASTER_ABORT"));
        }
        Lazy<BarWriteCheck> systemController = new Lazy<>(() -> new SystemControllerGuard(board));
        BarWriteCheck msixTable =
                board.function().kernelOwnsMsixTable() ? msixTableGuard(board) : (bar, offset, width) -> {};
        board.function().checkBarWritesWith((bar, offset, width) -> {
            systemController.get().check(bar, offset, width);
            msixTable.check(bar, offset, width);
        });
    }

    /** The back end guards the table where the capability puts it, but any window can show either view of it. */
    private static BarWriteCheck msixTableGuard(Board board) {
        Unit mu = board.map().unit("mu");
        long first = mu.register("M_MT_MAR0").offset();
        long length = mu.register("M_MPBAR").offset() - first;
        long inCoreView = board.addresses().pmmr().start() + first;
        long inHostView = board.addresses().messagingUnit().start()
                + first
                - mu.constant("CORE_VIEW").value();
        return (bar, offset, width) -> {
            long address = board.bus().reachedBy(bar, offset).orElse(-1);
            if (LongStream.of(inCoreView, inHostView).anyMatch(table -> address >= table && address < table + length)) {
                throw MsixTable.ownedByKernel(board.name());
            }
        };
    }
}
