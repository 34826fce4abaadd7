package io.iopctl.driver.atu;

import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.config.Header;
import io.iopctl.driver.config.HostInterface;
import io.iopctl.driver.internal.GuardedFunction;
import io.iopctl.driver.internal.Shortcut;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Bar;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The chip's 36-bit internal bus, as one region. An access goes through an inbound window that already covers its
 * address. Otherwise a window is borrowed, which counts as a write, until {@link #returnWindow} or the board's close.
 */
public final class InternalBus implements Region, Shortcut.Source {
    private static final Logger LOG = LoggerFactory.getLogger(InternalBus.class);

    private final GuardedFunction function;
    private final ConfigSpace config;
    private final HostWindows windows;
    private final LoanJournal journal;
    private final long size;
    private final long atuBlock;
    private final long atuSize;
    private Aperture[] apertures = new Aperture[0];
    private int aperturesVersion;
    private @Nullable WindowLoan loan;
    private @Nullable WindowsLockedException locked;

    /** The part of the bus that a window shows without being moved. */
    private final class Aperture {
        final InboundWindow window;
        final int bar;
        private @Nullable Region region;

        Aperture(InboundWindow window, int bar) {
            this.window = window;
            this.bar = bar;
        }

        Region region() {
            if (region == null) {
                region = function.bar(bar);
            }
            return region;
        }
    }

    /** @hidden */
    @Internal
    public InternalBus(GuardedFunction function, ConfigSpace config, RegisterMap map, HostInterface host) {
        this.function = function;
        this.config = config;
        windows = new HostWindows(function, config, map.unit(host.atuUnit()));
        journal = new LoanJournal(function.runDirectory());
        Unit addresses = map.unit("map");
        size = 1L << addresses.constant("ADDRESS_BITS").value();
        atuBlock = addresses.constant("PMMR_BASE").value()
                + addresses.constant("HOST_ATU").value();
        atuSize = addresses.constant("ATU_SIZE").value();
        aperturesVersion = function.configVersion() - 1;
    }

    @Override
    public String name() {
        return "bus";
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public long read(long address, Width width) {
        checkAccess(address, width);
        Aperture aperture = covering(address);
        if (aperture != null) {
            return aperture.region().read(address - aperture.window.target(), width);
        }
        if (function.gate().isDryRun()) {
            function.gate().admitForReal("read bus:" + Hex.of(address) + " through a borrowed window");
        }
        try {
            return borrow(address).read(address, width);
        } catch (WindowsLockedException e) {
            throw rememberLocked(e);
        }
    }

    /** Erased flash is all ones, and asking why at every word would take several times as long as the reading. */
    @Override
    public void readAll(long address, Width width, long[] values) {
        function.explainingAllOnesOnce(() -> Region.super.readAll(address, width, values));
    }

    @Override
    public void write(long address, Width width, long value) {
        checkAccess(address, width);
        width.checkFits(value);
        Aperture aperture = covering(address);
        try {
            if (aperture != null) {
                aperture.region().write(address - aperture.window.target(), width, value);
            } else {
                borrow(address).write(address, width, value);
            }
        } catch (WindowsLockedException e) {
            throw rememberLocked(e);
        }
        if (isInAtu(address)) {
            function.configChanged();
        }
    }

    /**
     * There is none through a borrowed window, which moves, nor to the ATU, whose writes may move any.
     *
     * @hidden
     */
    @Internal
    @Override
    public @Nullable Shortcut shortcutTo(long address) {
        Aperture aperture = aperturesVersion == function.configVersion() ? covering(address) : null;
        return aperture == null || isInAtu(address)
                ? null
                : Shortcut.through(aperture.region(), address - aperture.window.target());
    }

    /**
     * Reads a word through a borrowed window even if another covers it, to test translation. The window is put back
     * at once.
     *
     * @hidden
     */
    @Internal
    public int readThroughBorrowedWindow(long address, boolean byteSwap) {
        checkAccess(address, Width.DWORD);
        function.gate().admitForReal("read through a borrowed window");
        returnWindow();
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(this::returnWindow);
            WindowLoan borrowed = borrow(address);
            borrowed.setByteSwap(byteSwap);
            return (int) borrowed.read(address, Width.DWORD);
        }
    }

    /** Whether an address can be reached without borrowing a window. */
    public boolean covers(long address) {
        return covering(address) != null;
    }

    /**
     * The internal address that an offset in a BAR reaches now, if the BAR is a plain window's.
     *
     * @hidden
     */
    @Internal
    public OptionalLong reachedBy(int bar, long offset) {
        for (Aperture aperture : apertures()) {
            if (aperture.bar == bar && offset < aperture.window.size()) {
                return OptionalLong.of(aperture.window.target() + offset);
            }
        }
        return loan == null ? OptionalLong.empty() : loan.reachedBy(bar, offset);
    }

    /**
     * Puts a borrowed window back, if there is one.
     *
     * @hidden
     */
    @Internal
    public void returnWindow() {
        WindowLoan ending = loan;
        loan = null;
        if (ending != null) {
            function.configChanged();
            ending.end();
        }
    }

    /**
     * Puts back a window that a killed process had borrowed, if the safety rules allow a write.
     *
     * @hidden
     */
    @Internal
    public void recoverWindow() {
        if (!journal.exists()) {
            return;
        }
        try {
            function.gate().admitForReal("put a window back");
        } catch (RefusedException e) {
            LOG.warn("an inbound window of {} is borrowed and may point anywhere; {}", function.name(), e.getMessage());
            return;
        }
        // The borrower may have ended, and tidied up, just before the lock was taken.
        if (journal.exists()) {
            recover(journal.read());
        }
        function.gate().close();
    }

    HostWindows windows() {
        return windows;
    }

    private void recover(LoanJournal.Entry entry) {
        InboundRegisters registers = windows.registers(entry.window());
        InboundRegisters.Setting found = registers.setting();
        boolean sameBoard =
                entry.board().equals(boardIds()) && registers.sizeOf(found) == registers.sizeOf(entry.home());
        if (sameBoard && !found.equals(entry.home())) {
            function.gate().housekeeping(() -> WindowLoan.restore(registers, entry.home(), function.name()));
            LOG.warn(
                    "put back inbound window {} of {}, which a killed process had borrowed",
                    entry.window(),
                    function.name());
        }
        journal.delete();
    }

    private boolean isInAtu(long address) {
        return address >= atuBlock && address < atuBlock + atuSize;
    }

    private @Nullable Aperture covering(long address) {
        for (Aperture aperture : apertures()) {
            if ((address & -aperture.window.size()) == aperture.window.target()) {
                return aperture;
            }
        }
        return null;
    }

    private Aperture[] apertures() {
        if (aperturesVersion != function.configVersion()) {
            apertures = readApertures();
            aperturesVersion = function.configVersion();
        }
        return apertures;
    }

    /** A swapping window is passed over, as is one that this or another process has borrowed. */
    private Aperture[] readApertures() {
        int borrowed =
                loan != null ? loan.index() : journal.exists() ? journal.read().window() : -1;
        List<Aperture> found = new ArrayList<>();
        for (int index = 0; index < HostWindows.COUNT; index++) {
            if (index == borrowed || windows.bar(index).isEmpty()) {
                continue;
            }
            InboundWindow window = windows.registers(index).read();
            if (window.isActive() && !window.byteSwap()) {
                windows.usableBar(window).ifPresent(bar -> found.add(new Aperture(window, bar.index())));
            }
        }
        return found.toArray(Aperture[]::new);
    }

    private WindowLoan borrow(long address) {
        if (locked != null) {
            throw locked;
        }
        if (loan != null) {
            return loan;
        }
        String need = "no inbound window of " + function.name() + " covers bus:" + Hex.of(address);
        if (function.bars().isEmpty()) {
            throw new UnavailableException(function.name() + " has no BAR to reach bus:" + Hex.of(address)
                    + " through; a dump holds configuration space only");
        }
        try {
            function.gate().admit();
        } catch (RefusedException e) {
            throw new RefusedException(need + ", and borrowing one is a write; " + e.getMessage());
        }
        if (journal.exists() && !function.gate().isDryRun()) {
            recover(journal.read());
        }
        // Window 0 comes last: it shows the Messaging Unit (p304).
        for (int index = HostWindows.COUNT - 1; index >= 0; index--) {
            InboundRegisters registers = windows.registers(index);
            Optional<Bar> bar = windows.usableBar(registers.read());
            if (bar.isPresent() && !windows.isNeededByMsix(index)) {
                LOG.debug("borrowing inbound window {} for bus:{}", index, Hex.of(address));
                loan = new WindowLoan(function, registers, bar.get(), journal, boardIds());
                function.configChanged();
                return loan;
            }
        }
        throw new UnavailableException(need + ", and none can be borrowed: that takes a memory BAR which is not"
                + " holding the table of MSI-X while MSI-X is on");
    }

    private WindowsLockedException rememberLocked(WindowsLockedException e) {
        locked = e;
        returnWindow();
        return e;
    }

    private String boardIds() {
        Header header = config.header();
        return header.ids() + " " + header.subsystemIds();
    }
}
