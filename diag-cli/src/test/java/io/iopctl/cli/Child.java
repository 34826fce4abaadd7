package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** iopctl as a process of its own. */
public final class Child implements AutoCloseable {
    private final Process process;
    private final Path log;

    public Child(Path folder, String... args) throws IOException {
        log = Files.createTempFile(folder, "child", ".log");
        ProcessBuilder builder =
                new ProcessBuilder(command(args)).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().put("HOME", folder.toString());
        builder.environment().keySet().removeIf(name -> name.startsWith("XDG_"));
        process = builder.start();
    }

    public static List<String> command(String... args) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(args));
        return command;
    }

    public void await(BooleanSupplier condition) throws IOException {
        boolean met = Deadline.after(Duration.ofMinutes(2), Clock.SYSTEM)
                .await(() -> condition.getAsBoolean() || !process.isAlive());
        assertThat(met && process.isAlive())
                .as("still running, after: %s", output())
                .isTrue();
    }

    /** Sends a signal, and returns the exit code. */
    public int kill(String signal) throws InterruptedException {
        Tools.run("bash", "-c", "kill -" + signal + " " + process.pid());
        assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        return process.exitValue();
    }

    public String output() throws IOException {
        return Files.readString(log);
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
