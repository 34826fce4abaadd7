package io.iopctl.driver.atu;

import io.iopctl.driver.internal.GuardedFunction;
import io.iopctl.error.CancelledException;
import io.iopctl.error.DeviceException;
import io.iopctl.pci.Bar;
import io.iopctl.pci.Width;
import java.util.OptionalLong;

/**
 * A borrowed inbound window, paged across the internal bus. It is synchronized because the JVM's shutdown may end the
 * loan while another thread is between aiming and accessing.
 */
final class WindowLoan {
    private static final long NOWHERE = -1;

    private final GuardedFunction function;
    private final InboundRegisters registers;
    private final InboundRegisters.Setting home;
    private InboundWindow window;
    private final Bar bar;
    private final LoanJournal journal;
    private final Thread onShutdown = new Thread(this::putBack, "iopctl-window-loan");
    private InboundRegisters.Setting current;
    private long page = NOWHERE;
    private int aimedAtVersion;
    private boolean ended;

    /** Notes the loan. The window moves at the first access. */
    WindowLoan(GuardedFunction function, InboundRegisters registers, Bar bar, LoanJournal journal, String board) {
        this.function = function;
        this.registers = registers;
        this.bar = bar;
        this.journal = journal;
        home = registers.setting();
        current = home;
        window = registers.decode(home).withByteSwap(false).withEnabled(true);
        if (!function.gate().isDryRun()) {
            journal.write(new LoanJournal.Entry(board, registers.index(), home));
            Runtime.getRuntime().addShutdownHook(onShutdown);
        }
    }

    int index() {
        return registers.index();
    }

    /** The internal address that an offset in a BAR reaches now, if the BAR is this window's. */
    synchronized OptionalLong reachedBy(int barIndex, long offset) {
        return barIndex == bar.index() && page != NOWHERE ? OptionalLong.of(page + offset) : OptionalLong.empty();
    }

    synchronized void setByteSwap(boolean swap) {
        window = window.withByteSwap(swap);
        page = NOWHERE;
    }

    synchronized long read(long address, Width width) {
        long offset = aim(address);
        return function.bar(bar.index()).read(offset, width);
    }

    synchronized void write(long address, Width width, long value) {
        long offset = aim(address);
        function.bar(bar.index()).write(offset, width, value);
    }

    /** Puts the window back. If the board does not take it, the journal stays for the next run. */
    void end() {
        try {
            putBack();
        } finally {
            try {
                Runtime.getRuntime().removeShutdownHook(onShutdown);
            } catch (IllegalStateException shuttingDown) {
                // The hook finds the loan ended.
            }
        }
    }

    private synchronized void putBack() {
        if (ended) {
            return;
        }
        ended = true;
        if (function.gate().isDryRun()) {
            registers.write(current, home);
            return;
        }
        function.gate().housekeeping(() -> restore(registers, home, function.name()));
        journal.delete();
    }

    /** Gives a window its own setting again, wherever it points now. */
    static void restore(InboundRegisters registers, InboundRegisters.Setting home, String device) {
        InboundRegisters.Setting found = registers.setting();
        if (found.equals(home)) {
            return;
        }
        registers.write(found, home);
        if (!registers.setting().equals(home)) {
            throw new DeviceException("inbound window " + registers.index() + " of " + device + " did not take its own"
                    + " setting back and points elsewhere. Reset the board before its driver uses it");
        }
    }

    private long aim(long address) {
        if (ended) {
            throw new CancelledException();
        }
        long wanted = address & -window.size();
        if (wanted != page || aimedAtVersion != function.configVersion()) {
            page = NOWHERE;
            function.gate().housekeeping(() -> moveTo(registers.encode(home, window.withTarget(wanted))));
            page = wanted;
            aimedAtVersion = function.configVersion();
        }
        return address - wanted;
    }

    private void moveTo(InboundRegisters.Setting wanted) {
        if (function.gate().isDryRun()) {
            registers.write(current, wanted);
            current = wanted;
            return;
        }
        // Someone else's configuration write may have moved it, or may have been about something else.
        if (aimedAtVersion != function.configVersion()) {
            current = registers.setting();
        }
        if (current.equals(wanted)) {
            return;
        }
        registers.write(current, wanted);
        current = registers.setting();
        if (!current.equals(wanted)) {
            throw new WindowsLockedException(function.name(), window.name());
        }
    }
}
