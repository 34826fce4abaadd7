package io.iopctl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** What a whole process took: seconds, and its peak resident memory in MiB. */
record ProcessTime(double wall, double cpu, double memory) {
    private static final double TICKS_PER_SECOND = 100;

    /** Discards the output. The memory is not measured, so that nothing is added to the time. */
    static ProcessTime of(Object... command) throws IOException, InterruptedException {
        double cpuBefore = childrensCpu();
        long start = System.nanoTime();
        run(builder(Stream.of(command)).redirectOutput(ProcessBuilder.Redirect.DISCARD));
        return new ProcessTime((System.nanoTime() - start) / 1e9, childrensCpu() - cpuBefore, Double.NaN);
    }

    /** Runs it under GNU time. */
    static ProcessTime withMemory(Path scratch, Object... command) throws IOException, InterruptedException {
        Path report = scratch.resolve("peak");
        ProcessTime time = of(Stream.concat(Stream.of("/usr/bin/time", "-f", "%M", "-o", report), Stream.of(command))
                .toArray());
        return new ProcessTime(time.wall, time.cpu, Double.parseDouble(Files.readString(report)) / 1024);
    }

    /** Runs a command for the lines that it prints. */
    static List<String> output(Path scratch, Object... command) throws IOException, InterruptedException {
        Path output = scratch.resolve("output");
        run(builder(Stream.of(command)).redirectOutput(output.toFile()));
        return Files.readAllLines(output);
    }

    static ProcessTime median(List<ProcessTime> runs) {
        return new ProcessTime(
                median(runs, ProcessTime::wall), median(runs, ProcessTime::cpu), median(runs, ProcessTime::memory));
    }

    private static double median(List<ProcessTime> runs, ToDoubleFunction<ProcessTime> figure) {
        return runs.stream().mapToDouble(figure).sorted().toArray()[runs.size() / 2];
    }

    private static ProcessBuilder builder(Stream<Object> command) {
        return new ProcessBuilder(command.map(String::valueOf).toList()).inheritIO();
    }

    private static void run(ProcessBuilder builder) throws IOException, InterruptedException {
        int status = builder.start().waitFor();
        if (status != 0) {
            throw new IOException(builder.command() + " ended with status " + status);
        }
    }

    /** cutime and cstime of proc(5), counted from the field after the program's name. */
    private static double childrensCpu() throws IOException {
        String stat = Files.readString(Path.of("/proc/self/stat"));
        String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
        return (Long.parseLong(fields[13]) + Long.parseLong(fields[14])) / TICKS_PER_SECOND;
    }
}
