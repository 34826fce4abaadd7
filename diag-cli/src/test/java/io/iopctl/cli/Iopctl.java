package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.iopctl.cli.session.Host;
import io.iopctl.pci.sysfs.Sysfs;
import io.iopctl.pci.testing.ImitationSysfs;
import io.iopctl.time.ManualClock;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Runs the command line in this process, with a folder for its home and for sysfs, and a clock that never waits. */
public final class Iopctl {
    public static final Path ROOT = Path.of(System.getProperty("iopctl.root"));

    private final Path folder;
    private final Map<String, String> environment = new HashMap<>();
    private String input = "";
    private boolean terminal;

    public record Result(int exit, String out, String err) {
        public JsonNode json() {
            try {
                return new ObjectMapper().readTree(out);
            } catch (IOException e) {
                throw new AssertionError("not JSON: " + out + err, e);
            }
        }

        public List<JsonNode> elements() {
            return Iopctl.elements(json());
        }

        public Result exits(int expected) {
            assertThat(exit).as("exit code, after:%n%s%s", out, err).isEqualTo(expected);
            return this;
        }

        public Result fails(int expected, String... message) {
            assertThat(exits(expected).err).contains(message).doesNotContain("\tat ", "internal error");
            return this;
        }

        /** What a successful command printed. */
        public String text() {
            return exits(0).out.strip();
        }
    }

    public Iopctl(Path folder) {
        this.folder = folder;
        environment.put("HOME", folder.toString());
        ImitationSysfs.write(sysfs().resolve(".keep"), "");
    }

    public static List<JsonNode> elements(JsonNode array) {
        return StreamSupport.stream(array.spliterator(), false).toList();
    }

    /** Makes an emulated board that lasts from one command to the next the default device. */
    public Iopctl withBoard(String keys) {
        return with("IOPCTL_DEVICE", "emu:dir=" + folder.resolve("board") + (keys.isEmpty() ? "" : "," + keys));
    }

    public Iopctl with(String variable, String value) {
        environment.put(variable, value);
        return this;
    }

    public Iopctl piping(String text) {
        input = text;
        return this;
    }

    public Iopctl answering(String text) {
        terminal = true;
        return piping(text);
    }

    public Path sysfs() {
        return folder.resolve("sys");
    }

    /** Splits the line at spaces. Arguments that may hold spaces follow it. */
    public Result run(String line, Object... more) {
        String[] args = Stream.concat(
                        Stream.of(line.split(" +")), Stream.of(more).map(String::valueOf))
                .filter(arg -> !arg.isEmpty())
                .toArray(String[]::new);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        StringWriter err = new StringWriter();
        InputStream in = new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8));
        Host host = new Host(
                in, out, new PrintWriter(err, true), environment, terminal, Sysfs.at(sysfs()), new ManualClock());
        int exit = new Cli(host).run(args);
        return new Result(exit, out.toString(StandardCharsets.UTF_8), err.toString());
    }

    public Path write(String name, String text) {
        Path file = folder.resolve(name);
        ImitationSysfs.write(file, text);
        return file;
    }
}
