package io.iopctl.bench;

import io.iopctl.emulator.Emulator;
import io.iopctl.internal.os.Binding;
import io.iopctl.pci.Bar;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One register access or configuration read under the binding that {@code IOPCTL_BINDING} names, beside C. */
final class SingleAccesses {
    private static final double MOST_TIMES_C = 8;

    private SingleAccesses() {}

    static List<Row> run(Path scratch) throws IOException, InterruptedException {
        imitateBoard(scratch);
        Path baseline = scratch.resolve("baseline");
        ProcessTime.of("gcc", "-O2", "-o", baseline, "benchmarks/src/main/c/baseline.c");
        List<Double> c = ProcessTime.output(scratch, baseline, AccessLoops.file(scratch, "resource0")).stream()
                .map(Double::valueOf)
                .toList();
        String binding = Binding.current().name().toLowerCase(Locale.ROOT) + " "
                + Runtime.version().feature() + ": ";

        RunResult read = jmh(scratch, "read");
        RunResult write = jmh(scratch, "write");
        Row.Goal nearC = Row.Goal.atMost(MOST_TIMES_C);
        return List.of(
                new Row(binding + "named register read", "ns", nanos(read), "C volatile read", c.get(0), nearC),
                new Row(binding + "named register write", "ns", nanos(write), "C volatile write", c.get(1), nearC),
                new Row(
                        binding + "read of the bare mapping",
                        "ns",
                        nanos(jmh(scratch, "bareRead")),
                        "C volatile read",
                        c.get(0),
                        Row.Goal.NONE),
                new Row(
                        binding + "named register read",
                        "ns",
                        nanos(read),
                        "JNA's Pointer.getInt",
                        nanos(jmh(scratch, "pointerRead")),
                        Row.Goal.fasterBy(3)),
                new Row(
                        binding + "allocated by a read and a write",
                        "bytes",
                        allocated(read) + allocated(write),
                        "none",
                        0,
                        Row.Goal.atMost(1)),
                new Row(
                        binding + "configuration read",
                        "ns",
                        nanos(jmh(scratch, "configRead")),
                        "C pread",
                        c.get(2),
                        Binding.current() == Binding.PANAMA ? Row.Goal.atMost(1.25) : Row.Goal.NONE));
    }

    /** The emulator's configuration space, and ordinary files for its BARs. */
    private static void imitateBoard(Path sysfs) throws IOException {
        Files.createDirectories(AccessLoops.file(sysfs, ""));
        try (Emulator board = Emulator.open("layout=2m")) {
            ByteBuffer config = ByteBuffer.allocate((int) board.config().size()).order(ByteOrder.LITTLE_ENDIAN);
            while (config.hasRemaining()) {
                config.putInt(board.config().read32(config.position()));
            }
            Files.write(AccessLoops.file(sysfs, "config"), config.array());
            Bar bar = board.bars().get(0);
            Files.writeString(
                    AccessLoops.file(sysfs, "resource"),
                    String.format(Locale.ROOT, "0x%x 0x%x 0x200\n", bar.address(), bar.address() + bar.size() - 1));
            Files.write(AccessLoops.file(sysfs, "resource0"), new byte[(int) bar.size()]);
        }
    }

    private static RunResult jmh(Path sysfs, String loop) throws IOException {
        try {
            return new Runner(new OptionsBuilder()
                            .include("AccessLoops." + loop + "$")
                            .jvmArgsAppend("-D" + AccessLoops.SYSFS_PROPERTY + "=" + sysfs)
                            .mode(Mode.AverageTime)
                            .timeUnit(TimeUnit.NANOSECONDS)
                            .forks(1)
                            .warmupIterations(3)
                            .warmupTime(TimeValue.milliseconds(500))
                            .measurementIterations(9)
                            .measurementTime(TimeValue.milliseconds(200))
                            .addProfiler(GCProfiler.class)
                            .verbosity(VerboseMode.SILENT)
                            .shouldFailOnError(true)
                            .build())
                    .runSingle();
        } catch (RunnerException e) {
            throw new IOException("JMH could not run " + loop, e);
        }
    }

    /** The best round, as for C. */
    private static double nanos(RunResult result) {
        return result.getPrimaryResult().getStatistics().getMin();
    }

    /** Whole bytes an operation: JMH's own allocations come to a tiny fraction of one. */
    private static double allocated(RunResult result) {
        return Math.rint(Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                .getScore());
    }
}
