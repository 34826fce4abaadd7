package io.iopctl.emulator.internal.vfiouser;

import io.iopctl.emulator.internal.core.InterruptSink;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.pci.InterruptMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The client's eventfds. The client keeps the MSI-X table, so a message is sent by its number alone. */
final class GuestInterrupts implements InterruptSink, AutoCloseable {
    /** VFIO's interrupt indexes. The two after these, for errors and requests, have no vectors here. */
    static final List<InterruptMode> MODES = List.of(InterruptMode.INTX, InterruptMode.MSI, InterruptMode.MSIX);

    private static final int DATA_EVENTFD = 0x04;
    private static final int ACTION_MASK = 0x08;
    private static final int ACTION_UNMASK = 0x10;

    private record Line(InterruptMode mode, int vector) {}

    private static final Line INTX = new Line(InterruptMode.INTX, 0);

    private final Map<Line, Descriptor> triggers = new HashMap<>();
    private @Nullable Descriptor unmaskEvent;
    private boolean intxMasked;

    /** Carries out a VFIO_DEVICE_SET_IRQS, and takes the descriptors that it keeps out of the list. */
    void set(InterruptMode mode, int flags, int start, int count, List<Descriptor> descriptors) {
        boolean eventfds = (flags & DATA_EVENTFD) != 0;
        if ((flags & (ACTION_MASK | ACTION_UNMASK)) != 0) {
            if (mode != InterruptMode.INTX) {
                throw new BadInputException(mode.label() + " is masked in the client, not in the device");
            }
            if (eventfds) {
                replaceUnmaskEvent(descriptors.isEmpty() ? null : descriptors.remove(0));
            } else {
                intxMasked = (flags & ACTION_MASK) != 0;
            }
        } else if (count == 0) {
            disable(mode);
        } else {
            for (int vector = start; vector < start + count; vector++) {
                Line line = new Line(mode, vector);
                if (eventfds) {
                    replaceTrigger(line, descriptors.isEmpty() ? null : descriptors.remove(0));
                } else {
                    signal(line);
                }
            }
        }
    }

    /** Under KVM the client unmasks INTx by an eventfd, not by a message. */
    List<Descriptor> unmaskEvents() {
        return unmaskEvent == null ? List.of() : List.of(unmaskEvent);
    }

    void takeUnmaskEvent() {
        if (unmaskEvent != null && unmaskEvent.takeSignals() != 0) {
            intxMasked = false;
        }
    }

    @Override
    public void intx(boolean asserted) {
        if (asserted && !intxMasked && triggers.containsKey(INTX)) {
            intxMasked = true;
            signal(INTX);
        }
    }

    /** QEMU takes all eventfds away and gives them back whenever the guest adds a vector. */
    @Override
    public boolean isReadyFor(InterruptMode mode, int vector) {
        return triggers.containsKey(new Line(mode, vector));
    }

    @Override
    public boolean message(InterruptMode mode, int vector, long address, int data) {
        signal(new Line(mode, vector));
        return true;
    }

    @Override
    public boolean shadowsMsixTable() {
        return true;
    }

    @Override
    public void close() {
        MODES.forEach(this::disable);
    }

    private void disable(InterruptMode mode) {
        for (Line line : List.copyOf(triggers.keySet())) {
            if (line.mode == mode) {
                replaceTrigger(line, null);
            }
        }
        if (mode == InterruptMode.INTX) {
            intxMasked = false;
            replaceUnmaskEvent(null);
        }
    }

    private void signal(Line line) {
        Descriptor trigger = triggers.get(line);
        if (trigger != null) {
            trigger.signal();
        }
    }

    private void replaceTrigger(Line line, @Nullable Descriptor trigger) {
        Descriptor old = trigger == null ? triggers.remove(line) : triggers.put(line, trigger);
        if (old != null) {
            old.close();
        }
    }

    private void replaceUnmaskEvent(@Nullable Descriptor event) {
        if (unmaskEvent != null) {
            unmaskEvent.close();
        }
        unmaskEvent = event;
    }
}
