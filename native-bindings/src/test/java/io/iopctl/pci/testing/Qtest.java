package io.iopctl.pci.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A QEMU whose device models are read and written over its qtest protocol, to check drivers against others' work. */
public final class Qtest implements AutoCloseable {
    private static final String OPTIONS =
            "-accel tcg -nodefaults -nic none -display none -chardev stdio,id=qtest,signal=off"
                    + " -object qtest,id=qtest,chardev=qtest,log=/dev/null";
    private static final long LIFETIME_MINUTES = 10;

    private final Process process;
    private final Path log;
    private final Writer requests;
    private final BufferedReader replies;

    private Qtest(List<String> command) throws IOException {
        log = Files.createTempFile("qemu", ".log");
        process = new ProcessBuilder(command).redirectError(log.toFile()).start();
        requests = process.outputWriter(StandardCharsets.US_ASCII);
        replies = process.inputReader(StandardCharsets.US_ASCII);
        // A QEMU that stops answering must not hang the build.
        CompletableFuture.delayedExecutor(LIFETIME_MINUTES, TimeUnit.MINUTES).execute(process::destroyForcibly);
    }

    /**
     * Starts {@code qemu-system-ARCH}. Without it the test is skipped, or fails where {@code CI} is set.
     *
     * @param arguments the machine and its devices; {@code -S} keeps its processor, and its clock, stopped
     */
    public static Qtest start(String arch, String... arguments) {
        String program = "qemu-system-" + arch;
        boolean installed = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
        if (!installed && System.getenv("CI") != null) {
            throw new AssertionError(program + " is not installed, and CI must not skip its tests");
        }
        assumeTrue(installed, program + " is not installed");
        List<String> command = new ArrayList<>(List.of(program));
        command.addAll(List.of(OPTIONS.split(" ")));
        command.addAll(List.of(arguments));
        try {
            return new Qtest(command);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A range of the machine's physical memory. */
    public Region memory(long base, long size) {
        return new Range("memory", "read", "write", base, size);
    }

    /** A range of an x86 machine's I/O ports. */
    public Region ports(long base, long size) {
        return new Range("ports", "in", "out", base, size);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        try {
            Files.deleteIfExists(log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends one request, and returns what follows the OK. */
    private String ask(String request) {
        try {
            requests.write(request + "\n");
            requests.flush();
            String reply = replies.readLine();
            if (reply == null || !reply.startsWith("OK")) {
                throw new IOException("the reply was " + reply);
            }
            return reply.substring("OK".length()).strip();
        } catch (IOException e) {
            throw new UncheckedIOException("QEMU failed '" + request + "': " + complaints(), e);
        }
    }

    private String complaints() {
        try {
            return Files.readString(log);
        } catch (IOException e) {
            return e.toString();
        }
    }

    private final class Range implements Region {
        private final String name;
        private final String readVerb;
        private final String writeVerb;
        private final long base;
        private final long size;

        Range(String name, String readVerb, String writeVerb, long base, long size) {
            this.name = name;
            this.readVerb = readVerb;
            this.writeVerb = writeVerb;
            this.base = base;
            this.size = size;
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public long size() {
            return size;
        }

        @Override
        public long read(long offset, Width width) {
            return Long.parseUnsignedLong(ask(request(readVerb, offset, width)).substring("0x".length()), 16);
        }

        @Override
        public void write(long offset, Width width, long value) {
            ask(request(writeVerb, offset, width) + " 0x" + Long.toHexString(value));
        }

        private String request(String verb, long offset, Width width) {
            checkAccess(offset, width);
            char suffix = "bwlq".charAt(Integer.numberOfTrailingZeros(width.bytes()));
            return verb + suffix + " 0x" + Long.toHexString(base + offset);
        }
    }
}
