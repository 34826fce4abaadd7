package io.iopctl.cli.repl;

import io.iopctl.cli.script.LineInterpreter;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.IopException;
import io.iopctl.internal.text.Numbers;
import io.iopctl.internal.text.UserFiles;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/**
 * The REPL without a terminal: no prompt and no control codes. It carries on after a failure, and returns the first.
 */
public final class PipedInput {
    private static final int LONGEST_LINE = 1 << 20;

    private final Shell shell;
    private final InputStream in;
    private final Deque<String> decoded = new ArrayDeque<>();

    public PipedInput(Shell shell, InputStream in) {
        this.shell = shell;
        this.in = new BufferedInputStream(in);
    }

    public int run() {
        int firstFailure = ExitCode.OK;
        while (!shell.isFinished()) {
            Optional<String> statement = nextStatement();
            if (statement.isEmpty()) {
                break;
            }
            int exitCode = shell.execute(statement.get());
            if (exitCode == ExitCode.INTERRUPTED) {
                return exitCode;
            }
            firstFailure = firstFailure == ExitCode.OK ? exitCode : firstFailure;
        }
        return firstFailure;
    }

    /** A block that the input leaves open is passed on too, to be reported. */
    private Optional<String> nextStatement() {
        Optional<String> text = nextLine();
        while (text.isPresent() && LineInterpreter.needsMore(text.get())) {
            Optional<String> more = nextLine();
            if (more.isEmpty()) {
                break;
            }
            text = Optional.of(text.get() + "\n" + more.get());
        }
        return text;
    }

    /** On another thread, since no signal ends a read from a pipe. */
    private Optional<String> nextLine() {
        try {
            if (decoded.isEmpty()) {
                CompletableFuture.supplyAsync(this::readSome).get().lines().forEach(decoded::add);
            }
            return Optional.ofNullable(decoded.poll());
        } catch (InterruptedException e) {
            throw new CancelledException();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IopException failure ? failure : new IllegalStateException(e);
        }
    }

    /** One line, so that another program can hold a dialogue. UTF-16 has no such byte, and is read whole. */
    private String readSome() {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            boolean wide = false;
            for (int next = in.read(); next >= 0; next = in.read()) {
                bytes.write(next);
                wide |= next == 0;
                if (next == '\n' && !wide && !(bytes.size() == 3 && bytes.toByteArray()[0] == -1)) {
                    break;
                }
                if (bytes.size() > LONGEST_LINE) {
                    throw new BadInputException("standard input has a line of more than " + Numbers.size(LONGEST_LINE));
                }
            }
            return UserFiles.decode(bytes.toByteArray());
        } catch (IOException e) {
            throw new BadInputException("cannot read standard input: " + UserFiles.reason(e), e);
        }
    }
}
