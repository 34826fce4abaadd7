package io.iopctl.cli.script;

import io.iopctl.cli.output.Output;
import io.iopctl.cli.selftest.Measurement;
import io.iopctl.cli.session.CommandRunner;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.session.Signals;
import io.iopctl.driver.Location;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What running steps work with: the session, the clock, the operator, and where the script has got to. */
final class Machine {
    private final Session session;
    private final CommandRunner commands;
    private final LineInterpreter.Display display;
    private final Consumer<Measurement> measurements;
    private Place place = new Place("", 0, 0, "");
    private Optional<Deadline> testEnd = Optional.empty();
    private @Nullable Location lastRead;
    private long lastValue;
    private long checks;
    private int callDepth;
    private boolean returning;
    private Optional<Object> returned = Optional.empty();

    Machine(
            Session session,
            CommandRunner commands,
            LineInterpreter.Display display,
            Consumer<Measurement> measurements) {
        this.session = session;
        this.commands = commands;
        this.display = display;
        this.measurements = measurements;
    }

    Session session() {
        return session;
    }

    LineInterpreter.Display display() {
        return display;
    }

    Place place() {
        return place;
    }

    void moveTo(Place next) {
        place = next;
    }

    /** How many expects, waits and measurements there have been. */
    long checks() {
        return checks;
    }

    void countCheck() {
        checks++;
    }

    long read(Location location) {
        lastValue = location.read();
        lastRead = location;
        return lastValue;
    }

    void measure(Measurement measurement) {
        countCheck();
        measurements.accept(measurement);
    }

    void command(List<Expression> words) {
        List<String> filled = fill(words);
        if (!filled.get(0).equals("wait") || filled.contains("--json")) {
            checkExit(filled, commands.run(filled));
            return;
        }
        CommandRunner.Captured waited = commands.capture(filled);
        if (waited.exitCode() == ExitCode.FAILED && waited.json().isPresent()) {
            throw new BoardFailure("'" + String.join(" ", filled) + "' timed out; the last value was "
                    + Values.text(waited.json().get()));
        }
        checkExit(filled, waited.exitCode());
    }

    /** A result is for the script to judge, so a command that has one may have failed its own check. */
    Object capture(List<Expression> words) {
        List<String> filled = fill(words);
        CommandRunner.Captured captured = commands.capture(filled);
        if (captured.json().isEmpty() || captured.exitCode() != ExitCode.FAILED) {
            checkExit(filled, captured.exitCode());
        }
        return Values.of(captured.json()
                .orElseThrow(() -> new BadInputException("'" + filled.get(0) + "' has no result to use")));
    }

    void show(Object value) {
        if (value instanceof Long number) {
            display.value(number);
        } else {
            echo(value instanceof String text ? text : Values.describe(value));
        }
    }

    void echo(String text) {
        print(session, text);
    }

    /** Under --json, standard output is the record's alone. */
    static void print(Session session, String text) {
        Output output = session.output();
        if (output.isJson()) {
            session.host().err().println(text);
        } else {
            output.progress(text);
        }
    }

    String ask(String question) {
        return Prompt.ask(session.host(), question);
    }

    void confirm(String question) {
        countCheck();
        String answer;
        do {
            answer = ask(question + " [y/n]");
        } while (!answer.matches("(?i)y(es)?|no?"));
        if (answer.matches("(?i)no?")) {
            throw new BoardFailure("the operator answered no to: " + question);
        }
    }

    void sleep(Duration time) {
        session.rest();
        deadline(time).sleep();
        checkTime();
    }

    boolean await(Condition condition, Duration patience) {
        boolean met = deadline(patience).await(() -> condition.holds(this));
        if (!met) {
            checkTime();
        }
        return met;
    }

    /** Runs a test's steps, and fails it if they take too long. */
    void within(Duration timeout, Step body) {
        testEnd = Optional.of(Deadline.after(timeout, session.host().clock()));
        lastRead = null;
        Watchdog watchdog = new Watchdog(timeout);
        try (watchdog) {
            body.run(this);
            checkTime();
        } catch (CancelledException e) {
            if (Signals.received() || !(watchdog.hasFired() || isOutOfTime())) {
                throw e;
            }
            throw new BoardFailure("timed out after " + Numbers.time(timeout) + " in '"
                    + place.text().strip() + "'"
                    + (lastRead == null
                            ? ""
                            : "; the last value read was " + lastRead.name() + " = " + Hex.of(lastValue)));
        } finally {
            testEnd = Optional.empty();
        }
    }

    Optional<Object> call(String name, Step body) {
        Place caller = place;
        try {
            if (++callDepth > Limits.CALL_DEPTH) {
                throw new BadInputException(
                        "calls of " + name + " are nested more than " + Limits.CALL_DEPTH + " deep");
            }
            body.run(this);
            place = caller;
            return returned;
        } catch (StackOverflowError e) {
            // Calls, blocks and expressions can each be within their limit and still be too much together.
            if (callDepth > 1) {
                throw e;
            }
            throw new BadInputException("calls of " + name + " are nested too deeply", e);
        } finally {
            callDepth--;
            returning = false;
            returned = Optional.empty();
        }
    }

    void leave(Optional<Object> result) {
        returning = true;
        returned = result;
    }

    boolean isReturning() {
        return returning;
    }

    private List<String> fill(List<Expression> words) {
        return words.stream().map(word -> word.text(this)).toList();
    }

    private static void checkExit(List<String> words, int exitCode) {
        switch (exitCode) {
            case ExitCode.OK -> {}
            case ExitCode.FAILED -> throw new BoardFailure("'" + String.join(" ", words) + "' failed");
            case ExitCode.INTERRUPTED -> throw new CancelledException();
            default -> throw new DeviceException("'" + String.join(" ", words) + "' ended with exit code " + exitCode);
        }
    }

    private Deadline deadline(Duration wanted) {
        Duration allowed = testEnd.map(Deadline::remaining)
                .filter(left -> left.compareTo(wanted) < 0)
                .orElse(wanted);
        return Deadline.after(allowed, session.clock());
    }

    private boolean isOutOfTime() {
        return testEnd.filter(Deadline::passed).isPresent();
    }

    private void checkTime() {
        if (isOutOfTime()) {
            throw new CancelledException();
        }
    }
}
