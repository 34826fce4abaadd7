package io.iopctl.cli.selftest;

import io.iopctl.driver.Board;
import io.iopctl.driver.config.Msix;
import io.iopctl.driver.irq.Cause;
import io.iopctl.driver.irq.Delivery;
import io.iopctl.driver.irq.InterruptListener;
import io.iopctl.driver.irq.Interrupts;
import io.iopctl.driver.irq.MsixTable;
import io.iopctl.driver.mu.Endpoint;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import java.time.Duration;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Each cause by each means of delivery, and the MSI-X table. The self-test raises the causes as the core would. */
final class IrqChecks {
    /** How long an interrupt that must not come is given. */
    private static final Duration SILENCE = Duration.ofMillis(5);

    private IrqChecks() {}

    static List<Check> all() {
        return List.of(
                Check.writing("irq.polling", probe -> delivery(probe, Delivery.POLLING)),
                Check.writing("irq.intx", probe -> delivery(probe, Delivery.INTX)),
                Check.writing("irq.msi", probe -> delivery(probe, Delivery.MSI)),
                Check.writing("irq.msix", probe -> delivery(probe, Delivery.MSIX)),
                Check.writing("irq.mask", IrqChecks::mask),
                Check.writing("irq.msix-table", IrqChecks::table),
                Check.writing("irq.msix-pending", IrqChecks::pending));
    }

    private static String delivery(Probe probe, Delivery delivery) {
        Raiser raiser = new Raiser(probe, delivery);
        Set<Integer> vectors = new TreeSet<>();
        try (InterruptListener listener = probe.board().interrupts().listen(delivery, raiser.causes)) {
            for (Cause cause : raiser.causes) {
                listener.takePending();
                listener.awaitVectors(Duration.ZERO);
                raiser.raise(cause);
                expectVector(listener, cause);
                if (listener.takePending().stream().noneMatch(interrupt -> interrupt.cause() == cause)) {
                    throw new CheckFailure(cause + " interrupted, but OISR does not show it");
                }
                vectors.add(listener.vectorOf(cause));
            }
        }
        probe.measure("causes", raiser.causes.size(), "");
        if (delivery != Delivery.MSIX) {
            return raiser.causes.size() + " causes arrive by " + delivery.label();
        }
        probe.measure("vectors", vectors.size(), "");
        return vectors.size() + " causes arrive, each on its own vector"
                + (raiser.causes.contains(Cause.OUTBOUND_POST)
                        ? ""
                        : "; the queue's vector cannot be raised without hardware queues");
    }

    private static void expectVector(InterruptListener listener, Cause cause) {
        int vector = listener.vectorOf(cause);
        long fired = listener.awaitVectors(Probe.PATIENCE);
        if (fired == 1L << vector) {
            return;
        }
        String by = listener.delivery().label() + (listener.delivery() == Delivery.MSIX ? " vector " + vector : "");
        throw new CheckFailure(
                cause + " did not arrive by " + by
                        + (fired == 0 ? "" : ", but on vectors " + BitSet.valueOf(new long[] {fired})),
                Diagnosis.of("vector-dead").with("vector", vector));
    }

    private static String mask(Probe probe) {
        probe.dependsOn("irq.");
        Interrupts interrupts = probe.board().interrupts();
        Delivery delivery = Stream.of(Delivery.MSIX, Delivery.MSI, Delivery.INTX)
                .filter(each -> interrupts.whyNot(each).isEmpty())
                .findFirst()
                .orElse(Delivery.INTX);
        Raiser raiser = new Raiser(probe, delivery);
        try (InterruptListener listener = interrupts.listen(delivery, EnumSet.of(Cause.MESSAGE1))) {
            raiser.raise(Cause.MESSAGE0);
            if (listener.awaitVectors(SILENCE) != 0) {
                throw new CheckFailure("a cause that OIMR masks still interrupted, by " + delivery.label());
            }
            if (probe.board().mu().host().receive(0).isEmpty()) {
                throw new CheckFailure("a masked cause does not show in OISR");
            }
        }
        return "a masked cause shows in OISR and does not interrupt";
    }

    private static MsixTable writableTable(Probe probe) {
        MsixTable table = probe.board().msix();
        if (probe.board().function().kernelOwnsMsixTable()) {
            throw new UnavailableException("under VFIO the kernel owns the MSI-X table");
        }
        if (probe.board().config().msix().filter(Msix::enabled).isPresent()) {
            throw new UnavailableException("MSI-X is on, so its table is in use");
        }
        return table;
    }

    private static String table(Probe probe) {
        MsixTable table = writableTable(probe);
        List<MsixTable.Entry> before = table.entries();
        try (Cleanup cleanup = new Cleanup()) {
            before.forEach(entry -> cleanup.add(() -> table.program(entry.vector(), entry.address(), entry.data())));
            for (int pattern : new int[] {Patterns.CHECKERED, ~Patterns.CHECKERED}) {
                before.forEach(
                        entry -> table.program(entry.vector(), address(pattern, entry), pattern + entry.vector()));
                for (MsixTable.Entry entry : table.entries()) {
                    if (entry.address() != address(pattern, entry) || entry.data() != pattern + entry.vector()) {
                        throw new CheckFailure(
                                "entry " + entry.vector() + " of the MSI-X table does not keep its message");
                    }
                }
            }
        }
        return "all " + table.size() + " entries keep their address and data";
    }

    private static long address(int pattern, MsixTable.Entry entry) {
        return (long) ~pattern << Integer.SIZE | Integer.toUnsignedLong((pattern + entry.vector()) * Integer.BYTES);
    }

    private static String pending(Probe probe) {
        probe.dependsOn("irq.");
        MsixTable table = writableTable(probe);
        Raiser raiser = new Raiser(probe, Delivery.MSIX);
        try (InterruptListener listener =
                probe.board().interrupts().listen(Delivery.MSIX, EnumSet.of(Cause.MESSAGE1))) {
            int vector = listener.vectorOf(Cause.MESSAGE1);
            table.setMasked(vector, true);
            raiser.raise(Cause.MESSAGE1);
            if (listener.awaitVectors(SILENCE) != 0 || !table.entry(vector).pending()) {
                throw new CheckFailure("masked vector " + vector + " was not held back as pending");
            }
            table.setMasked(vector, false);
            expectVector(listener, Cause.MESSAGE1);
            if (table.entry(vector).pending()) {
                throw new CheckFailure("vector " + vector + " is still pending after its message");
            }
            listener.takePending();
        }
        return "a masked vector waits as pending, and fires when unmasked";
    }

    /** Raises causes from the core's side. */
    private static final class Raiser {
        /** ORCSR's bit positions are not known, so nothing can raise the firmware interrupt. */
        final Set<Cause> causes = EnumSet.complementOf(EnumSet.of(Cause.FIRMWARE));

        private final Board board;
        private final Endpoint core;

        Raiser(Probe probe, Delivery delivery) {
            board = probe.board();
            board.interrupts().whyNot(delivery).ifPresent(reason -> {
                throw new UnavailableException(reason);
            });
            probe.dependsOn("mu.mailboxes", "mu.doorbells");
            core = probe.takeover().core();
            if (!board.mu().hasHardwareQueues()) {
                causes.remove(Cause.OUTBOUND_POST);
            }
        }

        void raise(Cause cause) {
            switch (cause) {
                case MESSAGE0 -> core.send(0, 1);
                case MESSAGE1 -> core.send(1, 1);
                case OUTBOUND_POST ->
                    QueueChecks.expectRoom(board.mu().coreHardwareQueues().post(1));
                case DOORBELL -> ring("SOFTWARE");
                default -> ring(cause.name());
            }
        }

        private void ring(String field) {
            core.ring((int) board.map().unit("mu").field("ODR", field).place(1));
        }
    }
}
