package io.iopctl.driver.atu;

import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.config.Msix;
import io.iopctl.driver.internal.GuardedFunction;
import io.iopctl.pci.Bar;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The three inbound windows that a host enumerates, reached by configuration cycles alone. */
final class HostWindows {
    static final int COUNT = 3;

    private final GuardedFunction function;
    private final ConfigSpace config;
    private final List<InboundRegisters> registers;

    HostWindows(GuardedFunction function, ConfigSpace config, Unit atu) {
        this.function = function;
        this.config = config;
        registers = IntStream.range(0, COUNT)
                .mapToObj(index -> new InboundRegisters(index, name -> config.handle(atu.register(name))))
                .toList();
    }

    InboundRegisters registers(int index) {
        return registers.get(index);
    }

    /** The BAR that the host made of a window, if it found one. */
    Optional<Bar> bar(int index) {
        long barIndex = (registers.get(index).baseOffset() - registers.get(0).baseOffset()) / Integer.BYTES;
        return function.bars().stream().filter(bar -> bar.index() == barIndex).findFirst();
    }

    /** The BAR through which the whole of a window can be used for any access width. */
    Optional<Bar> usableBar(InboundWindow window) {
        return bar(window.index())
                .filter(bar -> bar.kind() != Bar.Kind.IO && window.size() != 0 && window.size() <= bar.size());
    }

    /** Moving window 0, or whichever shows the table, takes the MSI-X table away from the kernel (p255, p438). */
    boolean isNeededByMsix(int index) {
        return config.msix()
                .filter(Msix::enabled)
                .filter(msix -> index == 0
                        || bar(index)
                                .filter(bar -> bar.index() == msix.tableBar())
                                .isPresent())
                .isPresent();
    }
}
