package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** iopctl on a real pseudo-terminal of 80 columns, in a tmux server of its own. */
final class Screen implements AutoCloseable {
    private final Path socket;

    Screen(Path folder, String... args) throws IOException {
        socket = Files.createTempDirectory(folder, "t").resolve("s");
        String command =
                Child.command(args).stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
        Path script = Files.writeString(
                socket.resolveSibling("run"),
                "unset XDG_STATE_HOME XDG_CONFIG_HOME NO_COLOR\ntrap : INT\nHOME='" + folder + "' " + command
                        + "\necho \"exit status $?\"\nsleep 600\n");
        tmux("-f", "/dev/null", "new-session", "-d", "-x", "80", "-y", "50", "bash " + script);
    }

    void type(String text) {
        tmux("send-keys", "-l", "--", text);
    }

    /** Keys by tmux's names: Enter, Tab, Up, C-c. */
    void press(String... keys) {
        Stream.of(keys).forEach(key -> tmux("send-keys", key));
    }

    void enter(String line) {
        type(line);
        press("Enter");
    }

    /** Waits until the screen matches. */
    void shows(String regex) {
        Pattern pattern = Pattern.compile(regex, Pattern.DOTALL);
        Deadline deadline = Deadline.after(Duration.ofSeconds(90), Clock.SYSTEM);
        while (!pattern.matcher(text()).find() && !deadline.passed()) {
            Deadline.after(Duration.ofMillis(50), Clock.SYSTEM).sleep();
        }
        assertThat(text()).containsPattern(pattern);
    }

    String text() {
        return tmux("capture-pane", "-p").stripTrailing();
    }

    String withColours() {
        return tmux("capture-pane", "-p", "-e");
    }

    @Override
    public void close() {
        tmux("kill-server");
    }

    private String tmux(String... args) {
        return Tools.run(Stream.concat(Stream.of("tmux", "-S", socket.toString()), Stream.of(args))
                .toArray());
    }
}
