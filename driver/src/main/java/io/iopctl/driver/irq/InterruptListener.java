package io.iopctl.driver.irq;

import io.iopctl.driver.mu.Endpoint;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;

/** Enabled interrupts. Closing it disables them, and leaves OIMR and bus mastering as they were found. */
public final class InterruptListener implements AutoCloseable {
    private final Delivery delivery;
    private final Optional<InterruptVectors> vectors;
    private final Endpoint host;
    private final Causes causes;
    private final Set<Cause> wanted;
    private final Clock clock;
    private final Runnable onClose;
    private boolean closed;

    InterruptListener(
            Delivery delivery,
            Optional<InterruptVectors> vectors,
            Endpoint host,
            Causes causes,
            Set<Cause> wanted,
            Clock clock,
            Runnable onClose) {
        this.delivery = delivery;
        this.vectors = vectors;
        this.host = host;
        this.causes = causes;
        this.wanted = EnumSet.copyOf(wanted);
        this.clock = clock;
        this.onClose = onClose;
    }

    public Delivery delivery() {
        return delivery;
    }

    /** The vector that a cause arrives on. Only MSI-X has more than one. */
    public int vectorOf(Cause cause) {
        return delivery == Delivery.MSIX ? causes.msixVector(cause) : 0;
    }

    /**
     * Waits for interrupts and clears their causes. It looks at OISR first, as a message is not repeated for a cause
     * that stays pending.
     *
     * @return nothing if the time ran out
     */
    public List<Interrupt> await(Duration timeout) {
        Deadline deadline = Deadline.after(timeout, clock);
        List<Interrupt> taken = takePending();
        while (taken.isEmpty() && !deadline.passed()) {
            awaitVectors(deadline.remaining());
            taken = takePending();
        }
        return taken;
    }

    /** Waits as {@link #await} does, and passes each interrupt to the handler of its cause, if it has one. */
    public int dispatch(Duration timeout, Map<Cause, IntConsumer> handlers) {
        List<Interrupt> taken = await(timeout);
        for (Interrupt interrupt : taken) {
            handlers.getOrDefault(interrupt.cause(), value -> {}).accept(interrupt.value());
        }
        return taken.size();
    }

    /**
     * Waits for the signal alone, to prove that it arrives. Follow it with {@link #takePending}.
     *
     * @return a bit for each vector that fired; polling has vector 0
     */
    public long awaitVectors(Duration timeout) {
        if (vectors.isPresent()) {
            return vectors.get().await(timeout);
        }
        int bits = causes.bits(wanted);
        return Deadline.after(timeout, clock).await(() -> (host.status() & bits) != 0) ? 1 : 0;
    }

    /** Takes and clears the causes that are pending now, without waiting. */
    public List<Interrupt> takePending() {
        int status = host.status();
        List<Interrupt> taken = new ArrayList<>();
        for (Cause cause : List.copyOf(wanted)) {
            if ((status & causes.bit(cause)) == 0) {
                continue;
            }
            taken.addAll(causes.take(cause));
            if (!causes.canClear(cause)) {
                wanted.remove(cause);
                host.setMask(host.mask() | causes.bit(cause));
            }
        }
        if (delivery == Delivery.INTX && vectors.isPresent()) {
            // The clearing writes are posted; this read makes sure that the line has dropped.
            host.status();
            vectors.get().unmask();
        }
        return taken;
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            onClose.run();
        }
    }
}
