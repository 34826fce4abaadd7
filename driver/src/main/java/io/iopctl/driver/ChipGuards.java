package io.iopctl.driver;

import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.config.HostInterface;
import io.iopctl.driver.internal.BarWatcher;
import io.iopctl.driver.irq.MsixTable;
import io.iopctl.internal.Lazy;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Unit;
import java.util.Optional;

/** The safety rules that need knowledge of the 4138xx. */
final class ChipGuards {
    private ChipGuards() {}

    static void install(Board board, ConfigSpace unguarded) {
        // On PCI-X, a read that no unit claims shows in ATUISR alone (p116).
        Register causes = board.map().unit(board.hostInterface().atuUnit()).register("ATUISR");
        if (board.hostInterface() == HostInterface.PCI_X
                && causes.offset() < unguarded.region().size()) {
            board.guarded().liveness().watchAbortFlag(unguarded.handle(causes), causes.field("INTERNAL_MASTER_ABORT"));
        }
        Lazy<BarWatcher> systemController = new Lazy<>(() -> new SystemControllerGuard(board));
        BarWatcher always = (bar, offset, width) -> systemController.get().beforeWrite(bar, offset, width);
        board.guarded()
                .watchBarsWith(board.function().kernelOwnsMsixTable() ? always.and(msixTableGuard(board)) : always);
    }

    /** The back end guards the table where the capability puts it, but any window can show either view of it. */
    private static BarWatcher msixTableGuard(Board board) {
        Unit mu = board.map().unit("mu");
        long first = mu.register("M_MT_MAR0").offset();
        long length = mu.register("M_MPBAR").offset() - first;
        long inCoreView = board.addresses().pmmr().start() + first;
        long inHostView = board.addresses().messagingUnit().start()
                + first
                - mu.constant("CORE_VIEW").value();
        Optional<Runnable> refusal = Optional.of(() -> {
            throw MsixTable.ownedByKernel(board.name());
        });
        return (bar, offset, width) -> {
            long address = board.bus().reachedBy(bar, offset).orElse(-1);
            boolean inTable = (address >= inCoreView && address < inCoreView + length)
                    || (address >= inHostView && address < inHostView + length);
            return inTable ? refusal : Optional.empty();
        };
    }
}
