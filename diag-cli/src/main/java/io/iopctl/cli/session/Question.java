package io.iopctl.cli.session;

import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;

/** Asks the person at the terminal. */
public final class Question {
    private static final Duration POLL = Duration.ofMillis(20);

    private Question() {}

    /** Polls rather than blocks, so that Ctrl-C works at the question. */
    public static String ask(Host host, String prompt) {
        host.err().print(prompt);
        host.err().flush();
        ByteArrayOutputStream answer = new ByteArrayOutputStream();
        try {
            while (host.in().available() == 0) {
                Deadline.after(POLL, Clock.SYSTEM).sleep();
            }
            for (int c = host.in().read(); c >= 0 && c != '\n'; c = host.in().read()) {
                answer.write(c);
            }
        } catch (IOException e) {
            throw new DeviceException("cannot read the answer: " + UserFiles.reason(e), e);
        }
        return UserFiles.decode(answer.toByteArray()).strip();
    }
}
