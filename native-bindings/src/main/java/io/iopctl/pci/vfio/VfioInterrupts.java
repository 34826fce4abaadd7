package io.iopctl.pci.vfio;

import io.iopctl.error.BadInputException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.linux.Attempt;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.Kernel;
import io.iopctl.internal.os.Poll;
import io.iopctl.internal.os.Struct;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function's interrupts, with an eventfd for each vector. */
final class VfioInterrupts implements AutoCloseable {
    private final String name;
    private final Kernel kernel;
    private final Descriptor device;
    private @Nullable Vectors enabled;

    VfioInterrupts(String name, Kernel kernel, Descriptor device) {
        this.name = name;
        this.kernel = kernel;
        this.device = device;
    }

    int count(InterruptMode mode) {
        byte[] info = Requests.of(Uapi.IRQ_INFO);
        Uapi.IRQ_INDEX.set(info, indexOf(mode));
        new Attempt(name, "count " + mode.label() + " vectors").run(() -> device.ioctl(Uapi.DEVICE_GET_IRQ_INFO, info));
        return (int) Math.min(Uapi.IRQ_COUNT.get(info), InterruptVectors.MAX_COUNT);
    }

    synchronized InterruptVectors enable(InterruptMode mode, int count) {
        if (count < 1) {
            throw new BadInputException("enable at least one vector, not " + count);
        }
        int offered = count(mode);
        if (count > offered) {
            throw new UnavailableException(name + " offers " + offered + " " + mode.label() + " vectors, not " + count);
        }
        if (enabled != null) {
            throw new IllegalStateException(name + ": " + enabled.mode.label() + " is on already; close it first");
        }
        Vectors vectors = new Vectors(mode);
        enabled = vectors.cleanup.undoOnFailure(() -> vectors.start(count));
        return vectors;
    }

    @Override
    public synchronized void close() {
        Vectors vectors = enabled;
        enabled = null;
        if (vectors != null) {
            vectors.cleanup.close();
        }
    }

    private static int indexOf(InterruptMode mode) {
        return switch (mode) {
            case INTX -> Uapi.PCI_INTX_IRQ_INDEX;
            case MSI -> Uapi.PCI_MSI_IRQ_INDEX;
            case MSIX -> Uapi.PCI_MSIX_IRQ_INDEX;
        };
    }

    private final class Vectors implements InterruptVectors {
        private final InterruptMode mode;
        private final List<Descriptor> events = new ArrayList<>();
        private final Cleanup cleanup = new Cleanup();

        Vectors(InterruptMode mode) {
            this.mode = mode;
        }

        @Override
        public long await(Duration timeout) {
            long ready = Poll.readable(events, timeout);
            long fired = 0;
            for (int vector = 0; vector < events.size(); vector++) {
                if ((ready >>> vector & 1) != 0 && events.get(vector).takeSignals() != 0) {
                    fired |= 1L << vector;
                }
            }
            return fired;
        }

        @Override
        public void unmask() {
            if (mode == InterruptMode.INTX) {
                send("unmask", request(Uapi.IRQ_SET_DATA_NONE | Uapi.IRQ_SET_ACTION_UNMASK, 1, 0));
            }
        }

        @Override
        public void close() {
            synchronized (VfioInterrupts.this) {
                if (equals(enabled)) {
                    VfioInterrupts.this.close();
                }
            }
        }

        private Vectors start(int count) {
            byte[] request = request(Uapi.IRQ_SET_DATA_EVENTFD | Uapi.IRQ_SET_ACTION_TRIGGER, count, Integer.BYTES);
            for (int vector = 0; vector < count; vector++) {
                Descriptor event = kernel.eventfd();
                cleanup.add(event::close);
                events.add(event);
                Struct.set(request, Uapi.IRQ_SET.size() + vector * Integer.BYTES, Integer.BYTES, event.number());
            }
            send("enable", request);
            cleanup.add(() -> send("disable", request(Uapi.IRQ_SET_DATA_NONE | Uapi.IRQ_SET_ACTION_TRIGGER, 0, 0)));
            return this;
        }

        private byte[] request(int flags, int count, int bytesEach) {
            byte[] request = Requests.withSize(Uapi.IRQ_SET.allocate(), Uapi.IRQ_SET.size() + count * bytesEach);
            Uapi.SET_FLAGS.set(request, flags);
            Uapi.SET_INDEX.set(request, indexOf(mode));
            Uapi.SET_COUNT.set(request, count);
            return request;
        }

        private void send(String verb, byte[] request) {
            Attempt attempt = new Attempt(name, verb + " " + mode.label())
                    .on(Errno.EINVAL, "another mode is on, or the kernel refuses the vectors; try another mode")
                    .on(Errno.ENOTTY, "the kernel has no such operation for this mode; mask in the device instead")
                    .on(Errno.ENODEV, "the host has routed no INTx line to this slot; use MSI or MSI-X")
                    .on(Errno.EBUSY, "the line is shared, and the function cannot disable INTx; use MSI or MSI-X")
                    .on(Errno.ENOSPC, "the host has no free vectors; ask for fewer, or use INTx");
            int available = attempt.get(() -> device.ioctl(Uapi.DEVICE_SET_IRQS, request));
            if (available > 0) {
                throw attempt.failure("the host can give only " + available + " vectors; ask for no more than that");
            }
        }
    }
}
