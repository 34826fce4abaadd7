package io.iopctl.internal.trace;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.time.Clock;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Steps through a trace, checking each request against it. It is also the clock that the recording had. */
final class Playback implements Clock {
    private final Path file;
    private final TraceReader reader;
    private final Deque<Long> readings = new ArrayDeque<>();
    private Optional<TraceReader.Event> next;
    private Optional<String> divergence = Optional.empty();
    private long now;

    Playback(Path file, TraceReader reader) {
        this.file = file;
        this.reader = reader;
        next = reader.next();
    }

    /** Takes the next event, which must be this request. */
    void expect(String request) {
        take(request);
    }

    /** As {@link #expect}, and returns the recorded answer. */
    <T> T answer(String request, Function<String, T> parser) {
        TraceReader.Event event = take(request);
        try {
            return parser.apply(event.answer());
        } catch (BadInputException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw BadInputException.at(
                    file.toString(), event.line(), "the trace is damaged: the answer to '" + request + "' is unusable");
        }
    }

    /** A command that stops short of the trace's end has diverged too. */
    void finish() {
        try (reader) {
            if (divergence.isEmpty()) {
                skipReadings();
                if (next.isPresent()) {
                    throw diverged("ended");
                }
            }
        }
    }

    @Override
    public long nanos() {
        if (readings.isEmpty() && is(TraceFormat.CLOCK)) {
            readings.addAll(parseReadings(advance()));
        }
        now = readings.isEmpty() ? now : readings.remove();
        return now;
    }

    /** Time passes even where the trace has no more readings, so that every wait ends. */
    @Override
    public void pause(long nanos) {
        now += nanos;
    }

    private TraceReader.Event take(String request) {
        if (divergence.isPresent()) {
            throw new DeviceException(divergence.get());
        }
        skipReadings();
        if (next.filter(event -> event.request().equalsIgnoreCase(request)).isEmpty()) {
            throw diverged("asked for '" + request + "'");
        }
        TraceReader.Event event = advance();
        if (is(TraceFormat.FAILED)) {
            throw TraceFormat.failure(advance().request());
        }
        return event;
    }

    private List<Long> parseReadings(TraceReader.Event event) {
        try {
            return Stream.of(event.answer().split(" +")).map(Long::parseLong).toList();
        } catch (NumberFormatException e) {
            throw BadInputException.at(
                    file.toString(), event.line(), "the trace is damaged: a clock reading is no number");
        }
    }

    private void skipReadings() {
        readings.clear();
        while (is(TraceFormat.CLOCK)) {
            advance();
        }
    }

    private boolean is(String keyword) {
        return next.isPresent() && next.get().request().startsWith(keyword);
    }

    private TraceReader.Event advance() {
        TraceReader.Event event = next.orElseThrow();
        next = reader.next();
        return event;
    }

    private DeviceException diverged(String what) {
        divergence = Optional.of(next.map(event -> "the replay diverges at " + file + ":" + event.line()
                                + ": the trace has '" + event.text() + "'")
                        .orElse("the replay diverges at the end of " + file + ": the trace has no more")
                + ", but the command " + what);
        return new DeviceException(divergence.get());
    }
}
