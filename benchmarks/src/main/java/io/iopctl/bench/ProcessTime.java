package io.iopctl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What a whole process took, in seconds. */
record ProcessTime(double wall, double cpu) {
    private static final double TICKS_PER_SECOND = 100;

    static ProcessTime of(Object... command) throws IOException, InterruptedException {
        List<String> words = Stream.of(command).map(String::valueOf).toList();
        double cpuBefore = childrensCpu();
        long start = System.nanoTime();
        int status = new ProcessBuilder(words).inheritIO().start().waitFor();
        double wall = (System.nanoTime() - start) / 1e9;
        if (status != 0) {
            throw new IOException(words + " ended with status " + status);
        }
        return new ProcessTime(wall, childrensCpu() - cpuBefore);
    }

    static ProcessTime median(List<ProcessTime> runs) {
        return new ProcessTime(
                runs.stream().mapToDouble(ProcessTime::wall).sorted().toArray()[runs.size() / 2],
                runs.stream().mapToDouble(ProcessTime::cpu).sorted().toArray()[runs.size() / 2]);
    }

    /** cutime and cstime of proc(5), counted from the field after the program's name. */
    private static double childrensCpu() throws IOException {
        String stat = Files.readString(Path.of("/proc/self/stat"));
        String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
        return (Long.parseLong(fields[13]) + Long.parseLong(fields[14])) / TICKS_PER_SECOND;
    }
}
