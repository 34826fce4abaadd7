package io.iopctl.cli.repl;

import io.iopctl.cli.output.OutputFile;
import io.iopctl.cli.output.Prose;
import io.iopctl.cli.script.LineInterpreter;
import io.iopctl.cli.session.CommandRunner;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Failures;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.session.WriteHistory;
import io.iopctl.driver.Board;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Hex;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the REPL does with a line, wherever the line came from. */
public final class Shell {
    /** The words that only the REPL has, with their help. */
    static final Map<String, String> OWN_COMMANDS = new TreeMap<>(Map.of(
            "open", "Switch to another device.",
            "undo", "Put back what the last poke or assignment replaced.",
            "save", "Write the lines that worked to a script file.",
            "exit", "Leave. So do quit and Ctrl-D."));

    private static final String HELP = """

            In the REPL:
              OISR                     read a register and show its fields
              OIMR.DOORBELL = 1        write a field, and show old and new
              undo                     put back what the last write replaced
              let base = 0x100         set a variable
              (ODR >> 4) & 0xF         evaluate, with C's operators
              peek sram:${base + 4}    use a value in a command
              for i in 0..3 ... end    blocks, as in scripts
              open emu:layout=8k       switch to another device
              save steps.iop           write the lines that worked as a script
              help mu ring             one command's help, with examples
            Tab completes, Ctrl-R searches the history, Ctrl-C stops a command, Ctrl-D leaves.
            """;

    /** Examples and cures start with it, and get pasted. */
    private static final Pattern PROGRAM_NAME = Pattern.compile("^\\s*iopctl\\s+(?=[a-z])");

    private static final Pattern QUOTED = Pattern.compile("([\"'])(.*?)\\1\\s*(#.*)?");

    private final Session session;
    private final CommandRunner commands;
    private final RegisterDisplay display;
    private final LineInterpreter interpreter;
    private final List<String> worked = new ArrayList<>();
    private boolean finished;

    public Shell(Session session, CommandRunner commands) {
        this.session = session;
        this.commands = commands;
        display = new RegisterDisplay(session);
        interpreter = new LineInterpreter(session, commands, display);
        session.writes().startRecording();
    }

    /** Whether the user has asked to leave. */
    boolean isFinished() {
        return finished;
    }

    Set<String> variables() {
        return interpreter.variables();
    }

    /** Runs a line or a block, reports any failure, and returns its exit code. No failure ends the REPL. */
    int execute(String text) {
        return Failures.reporting(session.host().err(), session.options()::verbose, () -> {
            try (Cleanup cleanup = new Cleanup()) {
                cleanup.add(session::rest);
                return dispatch(text);
            }
        });
    }

    /** The device, and what a user must not forget about it. */
    String prompt() {
        Optional<Board> board = session.openBoard();
        List<String> marks = new ArrayList<>();
        if (board.filter(Board::isEmulated).isPresent()) {
            marks.add("emulated");
        }
        if (session.options().readOnly()
                || board.filter(open -> open.name().startsWith("dump:")).isPresent()) {
            marks.add("read-only");
        }
        if (session.options().dryRun()) {
            marks.add("dry run");
        }
        return board.map(Board::name).orElse("no device")
                + (marks.isEmpty() ? "" : " (" + String.join(", ", marks) + ")") + "> ";
    }

    private int dispatch(String typed) {
        String text = PROGRAM_NAME.matcher(typed).replaceFirst("");
        String[] parts = text.strip().split("\\s+", 2);
        String argument = parts.length > 1 ? argument(parts[1]) : "";
        switch (parts[0].toLowerCase(Locale.ROOT)) {
            case "exit", "quit" -> finished = true;
            case "open" -> open(required(argument, "open DEVICE"));
            case "undo" -> undo(argument);
            case "save" -> save(path(required(argument, "save FILE")));
            case "shell" -> throw new BadInputException("this is the REPL already");
            case "help", "?" -> {
                return help(argument.toLowerCase(Locale.ROOT));
            }
            default -> {
                int exitCode = interpreter.execute(text);
                if (exitCode == ExitCode.OK && !text.isBlank()) {
                    worked.add(text.stripTrailing());
                }
                return exitCode;
            }
        }
        return ExitCode.OK;
    }

    private void open(String device) {
        session.switchTo(device);
        worked.add("# The lines above ran on another device.");
    }

    private void undo(String argument) {
        if (!argument.isEmpty()) {
            throw new BadInputException("undo takes no argument; repeat it to go further back");
        }
        WriteHistory.Entry undone = session.writes().undo(session.board());
        long restored = undone.before().orElseThrow();
        display.change(undone.location(), OptionalLong.of(undone.written()), OptionalLong.of(restored), restored);
        worked.add(undone.location().name() + " = " + Hex.of(restored) + "  # undo");
    }

    private void save(Path file) {
        List<String> lines = worked.stream()
                .dropWhile(line -> line.startsWith("# The lines above"))
                .toList();
        if (lines.isEmpty()) {
            throw new BadInputException("no line has worked yet, so there is nothing to save");
        }
        if (Files.exists(file)) {
            session.confirm(file + " exists, and would be replaced.");
        }
        try (OutputFile target = OutputFile.prepare(file)) {
            target.write((String.join("\n", lines) + "\n").getBytes(StandardCharsets.UTF_8));
        }
        session.output().progress("saved " + lines.size() + " lines; 'iopctl run " + file + "' runs them");
    }

    private int help(String topic) {
        String own = OWN_COMMANDS.get(topic);
        if (own != null
                || (LineInterpreter.keywords().contains(topic)
                        && !commands.names().contains(topic))) {
            session.output()
                    .print((own != null ? topic + ": " + own : "'" + topic + "' is part of the script language.") + "\n"
                            + HELP);
            return ExitCode.OK;
        }
        int exitCode = commands.run(List.of(("help " + topic).strip().split("\\s+")));
        if (topic.isEmpty()) {
            session.output().print(HELP);
        }
        return exitCode;
    }

    private static String required(String argument, String usage) {
        if (argument.isEmpty()) {
            throw new BadInputException("write it as: " + usage);
        }
        return argument;
    }

    /** The rest of a line, without its quotes and its comment. */
    private static String argument(String rest) {
        Matcher quoted = QUOTED.matcher(rest);
        return quoted.matches() ? quoted.group(2) : rest.replaceFirst("(^|\\s+)#.*", "");
    }

    private static Path path(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new BadInputException("'" + Prose.printable(name) + "' is no file name: " + e.getReason(), e);
        }
    }
}
