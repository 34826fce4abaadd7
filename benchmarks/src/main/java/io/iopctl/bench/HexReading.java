package io.iopctl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Turns 32 MiB of Intel HEX into a raw file, as whole processes: the launcher against objcopy, taking turns. */
final class HexReading {
    private static final int IMAGE_BYTES = 32 << 20;
    private static final int RUNS = 9;

    private HexReading() {}

    static List<Row> run(Path scratch) throws IOException, InterruptedException {
        Path original = Files.write(scratch.resolve("original.bin"), Benchmarks.noise(IMAGE_BYTES, 1));
        Path hex = scratch.resolve("image.hex");
        Path result = scratch.resolve("result.bin");
        ProcessTime.of("objcopy", "-I", "binary", "-O", "ihex", original, hex);
        List<ProcessTime> ourRuns = new ArrayList<>();
        List<ProcessTime> theirRuns = new ArrayList<>();
        for (int run = 0; run < RUNS; run++) {
            ourRuns.add(ProcessTime.of("./iopctl", "image", "convert", hex, result));
            checkAndDelete(result, original);
            theirRuns.add(ProcessTime.of("objcopy", "-I", "ihex", "-O", "binary", hex, result));
            checkAndDelete(result, original);
        }
        ProcessTime ours = ProcessTime.median(ourRuns);
        ProcessTime theirs = ProcessTime.median(theirRuns);
        return List.of(
                new Row(
                        "32 MiB from Intel HEX, wall time",
                        "s",
                        ours.wall(),
                        "objcopy",
                        theirs.wall(),
                        Row.Goal.atMost(1)),
                new Row("32 MiB from Intel HEX, CPU time", "s", ours.cpu(), "objcopy", theirs.cpu(), Row.Goal.NONE));
    }

    private static void checkAndDelete(Path result, Path original) throws IOException {
        if (Files.mismatch(result, original) >= 0) {
            throw new IOException("the converted image is wrong");
        }
        Files.delete(result);
    }
}
