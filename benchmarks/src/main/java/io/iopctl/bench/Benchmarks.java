package io.iopctl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;

/** Runs the benchmarks that are named, or all. The working directory is the checkout. */
public final class Benchmarks {
    private Benchmarks() {}

    /** Measures something, with a scratch folder for its files. */
    @FunctionalInterface
    interface Benchmark {
        List<Row> run(Path scratch) throws IOException, InterruptedException;
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Map<String, Benchmark> all = new LinkedHashMap<>();
        all.put("access", SingleAccesses::run);
        all.put("peek", WholeProcesses::peek);
        all.put("script", WholeProcesses::script);
        all.put("selftest", WholeProcesses::selftest);
        all.put("bus", BusAccesses::run);
        all.put("scaling", Scaling::run);
        all.put("hex-read", HexReading::run);
        all.put("flash-write", FlashWriting::run);
        Collection<String> names = args.length == 0 ? all.keySet() : List.of(args);
        if (!all.keySet().containsAll(names)) {
            System.err.println("the benchmarks are " + String.join(", ", all.keySet()));
            System.exit(2);
        }
        boolean missed = false;
        for (String name : names) {
            for (Row row : inScratchFolder(Objects.requireNonNull(all.get(name)))) {
                System.out.println(row.line());
                missed |= row.isMissed();
            }
        }
        System.exit(missed ? 1 : 0);
    }

    static byte[] noise(int length, long seed) {
        byte[] data = new byte[length];
        new Random(seed).nextBytes(data);
        return data;
    }

    private static List<Row> inScratchFolder(Benchmark benchmark) throws IOException, InterruptedException {
        Path scratch = Files.createTempDirectory("iopctl-bench");
        try {
            return benchmark.run(scratch);
        } finally {
            try (Stream<Path> files = Files.walk(scratch)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }
}
