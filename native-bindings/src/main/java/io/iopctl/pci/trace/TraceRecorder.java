package io.iopctl.pci.trace;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.IopException;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Width;
import io.iopctl.time.Clock;
import java.io.BufferedWriter;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A trace file that is being written. A write is in the file before the device sees it. */
public final class TraceRecorder implements AutoCloseable {
    private static final int MOST_READINGS_ON_A_LINE = 16;

    private final Path file;
    private final FileOutputStream stream;
    private final Writer out;
    private final Clock clock;
    private final boolean durable;
    private final long start;
    private final List<Long> readings = new ArrayList<>();

    /** Says what an access touches. It must make no access of its own. */
    @FunctionalInterface
    public interface Namer {
        /** Returns nothing for a place without a name. */
        String name(String region, long offset, Width width, long value);
    }

    private TraceRecorder(Path file, FileOutputStream stream, Clock clock, boolean durable) {
        this.file = file;
        this.stream = stream;
        this.clock = clock;
        this.durable = durable;
        out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
        start = clock.nanos();
    }

    /**
     * Creates or replaces the file.
     *
     * @param durable whether each write waits for the disk, so that the trace survives a host that hangs
     */
    public static TraceRecorder create(Path file, Clock clock, boolean durable) {
        try {
            Files.newOutputStream(file).close();
            return new TraceRecorder(
                    file, new FileOutputStream(file.toFile()), clock, durable && Files.isRegularFile(file));
        } catch (IOException e) {
            throw new BadInputException("cannot write the trace " + file + ": " + UserFiles.reason(e), e);
        }
    }

    /** Returns the function with every use of it recorded. Closing that closes the function and this trace. */
    public PciFunction record(PciFunction function, Namer namer) {
        TraceHeader header = TraceHeader.of(function);
        append(TraceFormat.MAGIC + " " + TraceFormat.VERSION);
        header.lines().forEach(this::append);
        append(TraceFormat.END_OF_HEADER);
        flush(false);
        return new RecordedFunction(function, this, namer);
    }

    /** The clock for the driver. With its readings in the trace, a replay polls exactly as often. */
    public Clock clock() {
        return new Clock() {
            @Override
            public long nanos() {
                return takeReading();
            }

            @Override
            public void pause(long nanos) {
                clock.pause(nanos);
            }
        };
    }

    /** Logs a request that changes something, and only then makes it. */
    synchronized void before(String request, String name, Runnable action) {
        log(request, name);
        flush(durable);
        try {
            action.run();
        } catch (IopException e) {
            log(TraceFormat.failure(e), "");
            throw e;
        }
    }

    /** Makes a request, and logs it with its answer. */
    synchronized <T> T after(String request, Supplier<T> action, Function<T, String> answer, Function<T, String> name) {
        T result;
        try {
            result = action.get();
        } catch (IopException e) {
            log(request, "");
            log(TraceFormat.failure(e), "");
            throw e;
        }
        log(request + TraceFormat.ANSWER + answer.apply(result), name.apply(result));
        if (durable) {
            flush(false);
        }
        return result;
    }

    @Override
    public synchronized void close() {
        try {
            out.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private synchronized long takeReading() {
        long now = clock.nanos() - start;
        readings.add(now);
        if (readings.size() == MOST_READINGS_ON_A_LINE) {
            logReadings();
        }
        return now;
    }

    private void log(String text, String name) {
        logReadings();
        append(seconds() + " " + text + (name.isEmpty() ? "" : TraceFormat.NAME + name));
    }

    private void logReadings() {
        if (!readings.isEmpty()) {
            append(seconds() + " " + TraceFormat.CLOCK + TraceFormat.ANSWER
                    + readings.stream().map(String::valueOf).collect(Collectors.joining(" ")));
            readings.clear();
        }
    }

    private String seconds() {
        long micros = TimeUnit.NANOSECONDS.toMicros(clock.nanos() - start);
        long second = TimeUnit.SECONDS.toMicros(1);
        return micros / second + "." + Long.toString(second + micros % second).substring(1);
    }

    private void append(String line) {
        try {
            out.write(line);
            out.write('\n');
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void flush(boolean toDisk) {
        try {
            out.flush();
            if (toDisk) {
                stream.getFD().sync();
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private DeviceException failure(IOException e) {
        return new DeviceException(
                "cannot write the trace " + file + ": " + UserFiles.reason(e) + ". No write is made without its line",
                e);
    }
}
