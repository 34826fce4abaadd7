package io.iopctl.driver.irq;

import io.iopctl.driver.atu.InternalBus;
import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.internal.BusMastering;
import io.iopctl.driver.internal.GuardedFunction;
import io.iopctl.driver.mu.Endpoint;
import io.iopctl.driver.mu.MessagingUnit;
import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.Internal;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns the board's interrupts on, by the best means that it and the back end have. */
public final class Interrupts implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Interrupts.class);

    private final GuardedFunction function;
    private final ConfigSpace config;
    private final InternalBus bus;
    private final BusMastering busMastering;
    private final Endpoint host;
    private final Causes causes;
    private final Clock clock;
    private @Nullable InterruptListener listener;

    /** @hidden */
    @Internal
    public Interrupts(
            GuardedFunction function,
            ConfigSpace config,
            InternalBus bus,
            BusMastering busMastering,
            MessagingUnit mu,
            RegisterMap map,
            Clock clock) {
        this.function = function;
        this.config = config;
        this.bus = bus;
        this.busMastering = busMastering;
        this.clock = clock;
        host = mu.host();
        causes = new Causes(mu, map.unit("mu"));
    }

    /** The entry of the MSI-X table that a cause uses. */
    public int msixVector(Cause cause) {
        return causes.msixVector(cause);
    }

    /** Why a delivery cannot be had here. Empty when it can. */
    public Optional<String> whyNot(Delivery delivery) {
        Optional<InterruptMode> mode = delivery.mode();
        if (mode.isEmpty() || function.interruptCount(mode.get()) >= vectorsFor(delivery)) {
            return Optional.empty();
        }
        if (Stream.of(InterruptMode.values()).allMatch(any -> function.interruptCount(any) == 0)) {
            return Optional.of(function.name() + " delivers no interrupts; that takes VFIO ('iopctl bind vfio')");
        }
        if (delivery == Delivery.MSIX && config.msix().isPresent() && function.interruptCount(mode.get()) == 0) {
            return Optional.of(
                    "the MSI-X capability of " + function.name() + " has an ID that the kernel does not know");
        }
        return Optional.of(function.name() + " does not offer " + delivery.label()
                + (delivery == Delivery.MSIX ? " with " + vectorsFor(delivery) + " vectors" : ""));
    }

    /** Listens for every cause: by MSI-X, else MSI, else INTx, else by polling. */
    public InterruptListener listen() {
        for (Delivery delivery : List.of(Delivery.MSIX, Delivery.MSI, Delivery.INTX)) {
            try {
                if (whyNot(delivery).isEmpty()) {
                    return listen(delivery, EnumSet.allOf(Cause.class));
                }
            } catch (DeviceException | UnavailableException e) {
                function.liveness().checkPresent();
                LOG.warn("{} failed, so the next best is tried: {}", delivery.label(), e.getMessage());
            }
        }
        return listen(Delivery.POLLING, EnumSet.allOf(Cause.class));
    }

    /** Listens for some causes by one means. The others stay masked. */
    public InterruptListener listen(Delivery delivery, Set<Cause> wanted) {
        if (listener != null) {
            throw new IllegalStateException("close the open InterruptListener first");
        }
        if (wanted.isEmpty()) {
            throw new BadInputException("name at least one cause to listen for");
        }
        whyNot(delivery).ifPresent(reason -> {
            throw new UnavailableException(reason);
        });
        function.gate().admitForReal("listen for interrupts");
        Cleanup cleanup = new Cleanup();
        try {
            int oldMask = host.mask();
            int allMasked = oldMask | host.allCauses();
            cleanup.add(() -> host.setMask(oldMask));
            host.setMask(allMasked);
            Optional<InterruptVectors> vectors =
                    delivery.mode().map(mode -> enable(mode, vectorsFor(delivery), cleanup));
            if (vectors.isPresent()) {
                cleanup.add(() -> host.setMask(allMasked));
                host.setMask(allMasked & ~causes.bits(wanted));
            }
            cleanup.add(() -> listener = null);
            listener = new InterruptListener(delivery, vectors, host, causes, wanted, clock, cleanup::close);
            return listener;
        } catch (RuntimeException e) {
            throw cleanup.after(e);
        }
    }

    /** Closes the open listener, if there is one. */
    @Override
    public void close() {
        if (listener != null) {
            listener.close();
        }
    }

    private InterruptVectors enable(InterruptMode mode, int count, Cleanup cleanup) {
        // The kernel is about to write the MSI-X table, and expects to find it in its BAR.
        bus.returnWindow();
        if (mode == InterruptMode.INTX) {
            Register command = RegisterMap.standardPci().unit("pci").register("COMMAND");
            Field disable = command.field("INTX_DISABLE");
            long before = disable.extract(config.handle(command).write(disable, 0));
            cleanup.add(() -> config.handle(command).write(disable, before));
        } else {
            busMastering.acquire();
            cleanup.add(busMastering::release);
        }
        InterruptVectors vectors = function.enableInterrupts(mode, count);
        cleanup.add(vectors::close);
        return vectors;
    }

    /** One MSI message will do: OISR is read anyway, and which of two is the queue's is not known (p434). */
    private int vectorsFor(Delivery delivery) {
        return delivery == Delivery.MSIX
                ? Stream.of(Cause.values()).mapToInt(causes::msixVector).max().orElseThrow() + 1
                : 1;
    }
}
