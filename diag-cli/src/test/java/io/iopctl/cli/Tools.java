package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Programs and files that we did not write. */
public final class Tools {
    private Tools() {}

    /** Runs a program and returns its standard output. Without the program, the test is skipped, but not in CI. */
    public static String run(Object... command) {
        List<String> words = Stream.of(command).map(String::valueOf).toList();
        Process process;
        try {
            process = new ProcessBuilder(words).start();
        } catch (IOException e) {
            assumeTrue(System.getenv("CI") != null, words.get(0) + " is not installed");
            throw new UncheckedIOException(e);
        }
        try {
            String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(process.waitFor()).as("%s said: %s", words, err).isZero();
            return out;
        } catch (IOException | InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    /** The sample files of one kind. Without them, the test is skipped. */
    public static List<Path> samples(String kind) throws IOException {
        Path folder = Path.of(System.getProperty("iopctl.samples"), kind);
        assumeTrue(Files.isDirectory(folder), "there are no sample files in " + folder);
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> !file.toString().endsWith(".md"))
                    .sorted()
                    .toList();
        }
    }
}
