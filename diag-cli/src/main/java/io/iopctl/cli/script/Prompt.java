package io.iopctl.cli.script;

import io.iopctl.cli.session.Host;
import io.iopctl.cli.session.Question;
import io.iopctl.error.CancelledException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.UserFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Asks the operator. Without a terminal, each line of standard input is an answer. */
final class Prompt {
    /** Boards that run in parallel share one operator. */
    private static final Lock TURN = new ReentrantLock();

    private Prompt() {}

    static String ask(Host host, String question) {
        try {
            TURN.lockInterruptibly();
            try {
                return host.terminal() ? Question.ask(host, question + " ") : readAnswer(host, question);
            } finally {
                TURN.unlock();
            }
        } catch (InterruptedException e) {
            throw new CancelledException();
        }
    }

    private static String readAnswer(Host host, String question) throws InterruptedException {
        host.err().println(question);
        // A read cannot be interrupted, but the wait for another thread's can.
        FutureTask<Optional<String>> answer = new FutureTask<>(() -> readLine(host.in()));
        Thread reader = new Thread(answer, "operator's answer");
        reader.setDaemon(true);
        reader.start();
        try {
            return answer.get()
                    .orElseThrow(() -> new DeviceException(
                            "nobody answered '" + question + "': there is no terminal, and standard input has ended"));
        } catch (ExecutionException e) {
            throw new DeviceException("cannot read the answer to '" + question + "'", e);
        }
    }

    private static Optional<String> readLine(InputStream in) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        int c = in.read();
        for (; c >= 0 && c != '\n' && line.size() < Limits.TEXT_LENGTH; c = in.read()) {
            line.write(c);
        }
        return c < 0 && line.size() == 0
                ? Optional.empty()
                : Optional.of(UserFiles.decode(line.toByteArray()).strip());
    }
}
