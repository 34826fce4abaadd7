package io.iopctl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Whole commands on a large input and on one ten times that. Both are large, so that start-up hides nothing. */
final class Scaling {
    private static final int RUNS = 3;

    private Scaling() {}

    /** Writes an input, and returns the command that takes it. */
    private interface Job {
        Object[] prepare(Path folder, int size) throws IOException, InterruptedException;
    }

    static List<Row> run(Path scratch) throws IOException, InterruptedException {
        List<Row> rows = new ArrayList<>();
        rows.addAll(compare(scratch, "script of 50,000 lines", 5_000, Scaling::script));
        rows.addAll(
                compare(scratch, "trace of a million reads", 100_000, (folder, size) -> trace(folder, size, false)));
        rows.addAll(
                compare(scratch, "replay of a million reads", 100_000, (folder, size) -> trace(folder, size, true)));
        rows.addAll(compare(scratch, "60 MiB from Intel HEX", 6 << 20, Scaling::image));
        return rows;
    }

    private static List<Row> compare(Path scratch, String what, int tenth, Job job)
            throws IOException, InterruptedException {
        ProcessTime small = measure(scratch, job.prepare(scratch, tenth));
        ProcessTime large = measure(scratch, job.prepare(scratch, 10 * tenth));
        return List.of(
                new Row(what + ", time", "s", large.wall(), "a tenth of it", small.wall(), Row.Goal.atMost(10)),
                new Row(
                        what + ", memory",
                        "MiB",
                        large.memory(),
                        "a tenth of it",
                        small.memory(),
                        Row.Goal.atMost(10)));
    }

    private static ProcessTime measure(Path scratch, Object[] command) throws IOException, InterruptedException {
        List<ProcessTime> runs = new ArrayList<>();
        for (int run = 0; run < RUNS; run++) {
            runs.add(ProcessTime.withMemory(scratch, command));
        }
        return ProcessTime.median(runs);
    }

    private static Object[] script(Path folder, int lines) throws IOException {
        StringBuilder text = new StringBuilder();
        for (int test = 0; test < lines / 5; test++) {
            text.append(String.format(
                    Locale.ROOT,
                    "test \"word %1$d\"\nlet v%1$d = %1$d\npoke sram:0x20000 ${v%1$d}\nexpect sram:0x20000 =="
                            + " %1$d\nend\n",
                    test));
        }
        return WholeProcesses.onEmulator("run", Files.writeString(folder.resolve("long.iop"), text));
    }

    private static Object[] trace(Path folder, int reads, boolean replayed) throws IOException, InterruptedException {
        Path script = Files.writeString(
                folder.resolve("loop.iop"), "test \"reads\"\nfor i in 1.." + reads + "\nexpect OISR == 0\nend\nend\n");
        Path trace = folder.resolve("loop.trace");
        Object[] recording = WholeProcesses.onEmulator("--trace", trace, "run", script);
        if (!replayed) {
            return recording;
        }
        ProcessTime.of(recording);
        return new Object[] {"./iopctl", "-d", "replay:" + trace, "run", script};
    }

    private static Object[] image(Path folder, int bytes) throws IOException, InterruptedException {
        Path raw = Files.write(folder.resolve("image.bin"), Benchmarks.noise(bytes, 1));
        Path hex = folder.resolve("image.hex");
        ProcessTime.of("objcopy", "-I", "binary", "-O", "ihex", raw, hex);
        return new Object[] {"./iopctl", "image", "info", hex};
    }
}
