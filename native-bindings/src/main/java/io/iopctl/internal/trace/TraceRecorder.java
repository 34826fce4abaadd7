package io.iopctl.internal.trace;

import io.iopctl.error.IopException;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Width;
import io.iopctl.time.Clock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Logs the use of a function. A write is in the file before the device sees it. */
public final class TraceRecorder implements AutoCloseable {
    private static final int MOST_READINGS_ON_A_LINE = 16;

    private final TraceFile file;
    private final Clock clock;

    private final long start;
    private final List<Long> readings = new ArrayList<>();

    /** Says what an access touches. It must make no access of its own. */
    @FunctionalInterface
    public interface Namer {
        /** Returns nothing for a place without a name. */
        String name(String region, long offset, Width width, long value);
    }

    private TraceRecorder(TraceFile file, Clock clock) {
        this.file = file;
        this.clock = clock;
        start = clock.nanos();
    }

    /**
     * Makes sure that the file can be written. An earlier one stays until {@link #record}.
     *
     * @param durable whether each write waits for the disk, so that the trace survives a host that hangs
     */
    public static TraceRecorder create(Path file, Clock clock, boolean durable) {
        return new TraceRecorder(new TraceFile(file, durable), clock);
    }

    /** Returns the function with every use of it recorded. Closing that closes the function and this trace. */
    public PciFunction record(PciFunction function, Namer namer) {
        List<String> header = new ArrayList<>(List.of(TraceFormat.MAGIC + " " + TraceFormat.VERSION));
        header.addAll(TraceHeader.of(function).lines());
        header.add(TraceFormat.END_OF_HEADER);
        file.begin(header);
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
        file.commit();
        try {
            action.run();
        } catch (IopException e) {
            log(TraceFormat.failure(e), "");
            throw e;
        }
    }

    /** Makes a request, and logs it with its answer. */
    synchronized <T> T after(String request, Supplier<T> action, Function<T, String> answer, Function<T, String> name) {
        file.checkIntact();
        T result;
        try {
            result = action.get();
        } catch (IopException e) {
            log(request, "");
            log(TraceFormat.failure(e), "");
            throw e;
        }
        log(request + TraceFormat.ANSWER + answer.apply(result), name.apply(result));

        return result;
    }

    @Override
    public synchronized void close() {
        file.close();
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
        file.add(seconds() + " " + text + (name.isEmpty() ? "" : TraceFormat.NAME + name));
    }

    private void logReadings() {
        if (!readings.isEmpty()) {
            file.add(seconds() + " " + TraceFormat.CLOCK + TraceFormat.ANSWER
                    + readings.stream().map(String::valueOf).collect(Collectors.joining(" ")));
            readings.clear();
        }
    }

    private String seconds() {
        long micros = TimeUnit.NANOSECONDS.toMicros(clock.nanos() - start);
        long second = TimeUnit.SECONDS.toMicros(1);
        return micros / second + "." + Long.toString(second + micros % second).substring(1);
    }
}
