package io.iopctl.cli.repl;

import io.iopctl.cli.script.LineInterpreter;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Failures;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.session.Signals;
import io.iopctl.error.IopException;
import io.iopctl.internal.os.PrivateFolder;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Model.CommandSpec;

/** The REPL on a terminal: line editing, completion and history. */
public final class TerminalInput {
    private static final Logger LOG = LoggerFactory.getLogger(TerminalInput.class);
    private static final int HISTORY_LINES = 10_000;

    private final Shell shell;
    private final Session session;
    private final CommandSpec commands;

    public TerminalInput(Shell shell, Session session, CommandSpec commands) {
        this.shell = shell;
        this.session = session;
        this.commands = commands;
    }

    public int run() {
        session.terminal().use(terminal -> {
            Thread worker = Thread.currentThread();
            terminal.handle(Terminal.Signal.INT, signal -> Signals.onInterrupt(worker));
            LineReader reader = reader(terminal);
            session.output().print("Type 'help' for examples. Tab completes, and Ctrl-D leaves.\n");
            Failures.reporting(session.host().err(), session.options()::verbose, () -> {
                session.board();
                return ExitCode.OK;
            });
            while (!shell.isFinished() && readAndExecute(reader)) {
                Signals.forgetInterrupt();
            }
        });
        return ExitCode.OK;
    }

    /** Returns whether to go on. */
    private boolean readAndExecute(LineReader reader) {
        try {
            shell.execute(reader.readLine(shell.prompt()));
        } catch (UserInterruptException lineAbandoned) {
            LOG.debug("the line was abandoned");
        } catch (EndOfFileException e) {
            return false;
        }
        return !Signals.terminated();
    }

    private LineReader reader(Terminal terminal) {
        Vocabulary vocabulary = new Vocabulary(session);
        LineReaderBuilder builder = LineReaderBuilder.builder()
                .terminal(terminal)
                .parser(new BlockParser())
                .completer(new Completion(commands, vocabulary, shell::variables))
                .option(LineReader.Option.CASE_INSENSITIVE, true)
                .option(LineReader.Option.CASE_INSENSITIVE_SEARCH, true)
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.LIST_ROWS_FIRST, true)
                .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P.> ")
                .variable(LineReader.COMPLETION_STYLE_DESCRIPTION, "faint")
                .variable(LineReader.COMPLETION_STYLE_LIST_DESCRIPTION, "faint")
                .variable(LineReader.COMPLETION_STYLE_LIST_BACKGROUND, "bg:default")
                .variable(LineReader.HISTORY_SIZE, HISTORY_LINES)
                .variable(LineReader.HISTORY_FILE_SIZE, HISTORY_LINES);
        historyFile().ifPresent(file -> builder.variable(LineReader.HISTORY_FILE, file));
        if (session.output().isColoured()) {
            Set<String> firstWords = new HashSet<>(commands.subcommands().keySet());
            firstWords.addAll(Shell.OWN_COMMANDS.keySet());
            firstWords.addAll(LineInterpreter.keywords());
            builder.highlighter(new Highlighting(firstWords, vocabulary));
        } else {
            builder.variable(LineReader.COMPLETION_STYLE_STARTING, "fg:default");
        }
        return builder.build();
    }

    private Optional<Path> historyFile() {
        try {
            return Optional.of(
                    PrivateFolder.create(session.host().stateFolder()).resolve("history"));
        } catch (IopException e) {
            session.output().note("the history will not be kept: " + e.getMessage());
            return Optional.empty();
        }
    }

    /** Asks for more lines while a block is open. */
    private static final class BlockParser extends DefaultParser {
        BlockParser() {
            setEscapeChars((char[]) null);
        }

        @Override
        public ParsedLine parse(String line, int cursor, ParseContext context) {
            if (context == ParseContext.ACCEPT_LINE && LineInterpreter.needsMore(line)) {
                throw new EOFError(-1, -1, "the block is not finished", "end");
            }
            return super.parse(line, cursor, context);
        }

        /** A name may follow an operator without a space. */
        @Override
        public boolean isDelimiterChar(CharSequence buffer, int position) {
            return Character.isWhitespace(buffer.charAt(position))
                    || "(){}+*&|^~!=<>".indexOf(buffer.charAt(position)) >= 0;
        }
    }
}
