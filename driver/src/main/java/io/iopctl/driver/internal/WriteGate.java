package io.iopctl.driver.internal;

import io.iopctl.error.RefusedException;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Decides whether a board may be written, and keeps other writers out once it has been. */
public final class WriteGate implements AutoCloseable {
    private static final String VFIO_DRIVER = "vfio-pci";

    private final PciFunction function;
    private boolean force;
    private Optional<Consumer<String>> rehearsal;
    private Optional<String> readOnlyReason;
    private Optional<WriterLock> lock = Optional.empty();
    private boolean admitted;
    private Shortcut.Permit permit = new Shortcut.Permit();
    private long writeCount;

    /**
     * Makes no access, and takes no lock until the first write.
     *
     * @param rehearsal if present, it is told of each write, and none is made
     */
    public WriteGate(PciFunction function, boolean readOnly, boolean force, Optional<Consumer<String>> rehearsal) {
        this.function = function;
        this.force = force;
        this.rehearsal = rehearsal;
        this.readOnlyReason = reasonIf(readOnly);
    }

    /** Changes the rules of an open board. The next write is judged anew; a lock that is held stays. */
    public void change(boolean readOnly, boolean forced, Optional<Consumer<String>> listener) {
        readOnlyReason = reasonIf(readOnly);
        force = forced;
        rehearsal = listener;
        admitted = false;
        revokeShortcuts();
    }

    /** How many writes have been made, apart from those of {@link #housekeeping}. */
    public long writeCount() {
        return writeCount;
    }

    /** Makes writes that the driver needs for itself and takes back again. */
    public void housekeeping(Runnable writes) {
        long before = writeCount;
        try {
            writes.run();
        } finally {
            writeCount = before;
        }
    }

    /** Whether the user overrode the checks that can be overridden. */
    public boolean isForced() {
        return force;
    }

    /** Whether writes are only reported, so that nothing can be read back or waited for. */
    public boolean isDryRun() {
        return rehearsal.isPresent();
    }

    /** Whether a write is known to be allowed and real, without asking again. */
    public boolean allowsSideEffects() {
        return admitted && readOnlyReason.isEmpty() && !isDryRun();
    }

    /** Refuses, unless the board may be written now. An operation calls this before the first of its steps. */
    public void admit() {
        if (readOnlyReason.isPresent()) {
            throw refusal(readOnlyReason.get());
        }
        if (admitted) {
            return;
        }
        Optional<String> driver = function.kernelDriver().filter(name -> !name.equals(VFIO_DRIVER));
        if (driver.isPresent() && !force) {
            throw refusal("the kernel driver " + driver.get() + " is using it, perhaps for someone's disks. Stop what"
                    + " uses it and run 'iopctl bind none', or pass --force");
        }
        if (!isDryRun() && lock.isEmpty()) {
            lock = function.runDirectory().map(folder -> WriterLock.take(folder, function.name()));
        }
        admitted = true;
    }

    /** As {@link #admit}, for an action that cannot be rehearsed. */
    public void admitForReal(String action) {
        admit();
        if (isDryRun()) {
            throw new RefusedException("a dry run cannot " + action + ", because what follows depends on the board's"
                    + " answer. Nothing was written");
        }
    }

    /** Runs something that must change nothing: every write in it is refused. */
    public <T> T whileReadOnly(String reason, Supplier<T> action) {
        Optional<String> before = readOnlyReason;
        readOnlyReason = Optional.of(reason);
        revokeShortcuts();
        try {
            return action.get();
        } finally {
            readOnlyReason = before;
        }
    }

    /** Makes one write, or reports it in a dry run. */
    void write(Region region, long offset, Width width, long value) {
        region.checkAccess(offset, width);
        width.checkFits(value);
        admit();
        if (rehearsal.isPresent()) {
            rehearsal.get().accept("would write " + width.hex(value) + " to " + region.name() + ":" + Hex.of(offset));
        } else {
            countWrite();
            region.write(offset, width, value);
        }
    }

    @Override
    public void close() {
        lock.ifPresent(WriterLock::close);
        lock = Optional.empty();
        admitted = false;
        revokeShortcuts();
    }

    /** For a write that took a shortcut. */
    public void countWrite() {
        writeCount++;
    }

    public Shortcut.Permit permit() {
        return permit;
    }

    void revokeShortcuts() {
        permit.revoke();
        permit = new Shortcut.Permit();
    }

    private static Optional<String> reasonIf(boolean readOnly) {
        return readOnly ? Optional.of("it is read-only (--read-only)") : Optional.empty();
    }

    private RefusedException refusal(String reason) {
        return new RefusedException("refused to change " + function.name() + ": " + reason);
    }
}
