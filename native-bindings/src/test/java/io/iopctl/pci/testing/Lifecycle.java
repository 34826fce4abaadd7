package io.iopctl.pci.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What every back end promises about closing. {@code -Diopctl.exhaustive=true} makes it 10,000 cycles.
 *
 * @param scratch the offset in BAR 0 of a dword that keeps what is written to it
 */
public record Lifecycle(Supplier<PciFunction> opener, long scratch) {
    private static final boolean EXHAUSTIVE = Boolean.getBoolean("iopctl.exhaustive");
    private static final int CYCLES = EXHAUSTIVE ? 10_000 : 100;
    private static final int RACES = EXHAUSTIVE ? 500 : 3;
    private static final int MARK = 0x4138;

    /** The JVM's own compiler threads, class files and heaps come and go. */
    private static final int SLACK = 16;

    /** Every kind of use runs in a thread of its own while the function is closed under them all. */
    public void closeRacesWithEveryUse() throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            for (int race = 0; race < RACES; race++) {
                PciFunction function = opener.get();
                List<Runnable> uses = uses(function, 4096);
                CountDownLatch running = new CountDownLatch(uses.size());
                List<Future<?>> ends = new ArrayList<>();
                uses.forEach(use -> ends.add(threads.submit(() -> repeat(use, running))));
                assertThat(running.await(1, TimeUnit.MINUTES)).isTrue();

                function.close();

                for (Future<?> end : ends) {
                    assertThatThrownBy(() -> end.get(1, TimeUnit.MINUTES))
                            .hasCauseInstanceOf(IllegalStateException.class);
                }
            }
        } finally {
            threads.shutdownNow();
        }
    }

    /**
     * Opens, uses and closes the function many times, leaving its buffers and interrupts to the close.
     *
     * @param folder holds the files that the function maps
     * @param dmaBytes large enough that buffers which stay would show in the process's size
     */
    public void cyclesLeakNothing(Path folder, int dmaBytes) {
        cycle(dmaBytes);
        long descriptors = descriptors();
        int threads = threads();
        long size = addressSpace();

        for (int cycle = 0; cycle < CYCLES; cycle++) {
            cycle(dmaBytes);
        }

        assertThat(descriptors()).as("descriptors").isLessThan(descriptors + SLACK);
        assertThat(threads()).as("threads").isLessThan(threads + SLACK);
        // Behind a ByteBuffer, addresses are given back only once nothing can reach them.
        long allowed = size + (1L << 30);
        Deadline.after(Duration.ofMinutes(1), Clock.SYSTEM).await(() -> {
            System.gc();
            return mappingsIn(folder).isEmpty() && addressSpace() < allowed;
        });
        assertThat(mappingsIn(folder)).isEmpty();
        assertThat(addressSpace()).as("address space").isLessThan(allowed);
    }

    private void cycle(int dmaBytes) {
        try (PciFunction function = opener.get()) {
            uses(function, dmaBytes).forEach(Runnable::run);
        }
    }

    private List<Runnable> uses(PciFunction function, int dmaBytes) {
        Region config = function.config();
        Region bar = function.bar(0);
        int ids = config.read32(0);
        bar.write32(scratch, MARK);
        List<Runnable> uses = new ArrayList<>(List.of(
                () -> assertThat(config.read32(0)).isEqualTo(ids),
                () -> config.write32(0x3C, 0),
                () -> assertThat(function.bar(0).read32(scratch)).isEqualTo(MARK),
                () -> assertThat(bar.read32(scratch)).isEqualTo(MARK),
                () -> bar.write32(scratch, MARK)));
        if (function.whyNoDma().isEmpty()) {
            DmaBuffer buffer = function.allocateDma(dmaBytes, 32);
            InterruptVectors vectors = function.enableInterrupts(InterruptMode.MSI, 1);
            uses.add(() -> buffer.put(0, new byte[64], 0, 64));
            uses.add(() -> function.allocateDma(4096, 32).close());
            uses.add(() -> vectors.await(Duration.ZERO));
        }
        return uses;
    }

    private static void repeat(Runnable use, CountDownLatch running) {
        try {
            use.run();
        } finally {
            running.countDown();
        }
        while (!Thread.currentThread().isInterrupted()) {
            use.run();
            Thread.yield();
        }
    }

    private static int threads() {
        return ManagementFactory.getThreadMXBean().getThreadCount();
    }

    private static long descriptors() {
        try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
            return open.count();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> mappingsIn(Path folder) {
        return proc("maps").filter(line -> line.contains(folder.toString())).toList();
    }

    private static long addressSpace() {
        return proc("status")
                .filter(line -> line.startsWith("VmSize:"))
                .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }

    private static Stream<String> proc(String file) {
        try {
            return Files.readAllLines(Path.of("/proc/self", file)).stream();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
