package io.iopctl.cli.command;

import io.iopctl.cli.command.register.PlainAccess;
import io.iopctl.cli.session.CommandRunner;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.GlobalOptions;
import io.iopctl.cli.session.Session;
import io.iopctl.cli.session.Signals;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Suggestions;
import io.iopctl.pci.Width;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Takes a list of words to the command that they name. */
public final class Dispatcher implements CommandRunner {
    private final Session session;

    public Dispatcher(Session session) {
        this.session = session;
    }

    /** Runs the process's own arguments, whose options hold for the whole session. */
    public int runArguments(List<String> words) {
        boolean namesDevice =
                words.size() > 2 && words.get(0).equals("-d") && !words.get(1).startsWith("-");
        Optional<Runnable> plain = PlainAccess.parse(words.subList(namesDevice ? 2 : 0, words.size()), session);
        if (plain.isPresent()) {
            session.options().addDevices(namesDevice ? List.of(words.get(1)) : List.of());
            return execute(plain.get());
        }
        ParseResult parsed = parse(words, session.options());
        if (parsed.hasSubcommand() || parsed.isUsageHelpRequested() || parsed.isVersionHelpRequested()) {
            return execute(parsed);
        }
        if (session.host().terminal()) {
            return execute(parse(List.of("shell"), new GlobalOptions()));
        }
        parsed.commandSpec().commandLine().usage(session.host().err());
        return ExitCode.BAD_INPUT;
    }

    /** The whole tree, for completion. */
    public CommandSpec model() {
        return CommandTree.build(List.of(), session, new GlobalOptions()).getCommandSpec();
    }

    /** The command that the words name, with its arguments set but not run. */
    public Object command(List<String> words, GlobalOptions options) {
        return parse(words, options).subcommand().commandSpec().userObject();
    }

    @Override
    public List<String> names() {
        return Commands.names();
    }

    @Override
    public void check(List<String> words) {
        GlobalOptions options = new GlobalOptions();
        parse(words, options);
        options.checkFitForOneLine();
    }

    @Override
    public int run(List<String> words) {
        GlobalOptions options = new GlobalOptions();
        return session.runLine(options, Optional.empty(), prepare(words, options));
    }

    @Override
    public Captured capture(List<String> words) {
        GlobalOptions options = new GlobalOptions();
        List<Object> results = new ArrayList<>();
        int exitCode = session.runLine(options, Optional.of(results::add), prepare(words, options));
        return new Captured(exitCode, results.stream().findFirst());
    }

    private IntSupplier prepare(List<String> words, GlobalOptions options) {
        Optional<Runnable> plain = PlainAccess.parse(words, session);
        if (plain.isPresent()) {
            return () -> execute(plain.get());
        }
        ParseResult parsed = parse(words, options);
        return () -> execute(parsed);
    }

    private int execute(Runnable command) {
        command.run();
        session.out().flush();
        return ExitCode.OK;
    }

    private ParseResult parse(List<String> words, GlobalOptions options) {
        try {
            return CommandTree.build(words, session, options).parseArgs(words.toArray(String[]::new));
        } catch (ParameterException e) {
            throw usageError(e);
        }
    }

    private int execute(ParseResult parsed) {
        Signals.awaitHandlers();
        try {
            int exitCode = new CommandLine.RunLast().execute(parsed);
            session.out().flush();
            return exitCode;
        } catch (ParameterException e) {
            throw usageError(e);
        } catch (CommandLine.ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private static BadInputException usageError(ParameterException e) {
        CommandLine command = e.getCommandLine();
        Collection<String> choices = command.getParent() == null
                ? Commands.names()
                : command.getSubcommands().keySet();
        String message = String.valueOf(e.getMessage());
        String name = command.getCommandSpec().qualifiedName().replaceFirst("^iopctl", "");
        if (e instanceof UnmatchedArgumentException unmatched && !unmatched.isUnknownOption() && !choices.isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            message = "there is no command '" + (name + " " + word).strip() + "'" + Suggestions.hint(word, choices);
        } else if (e instanceof UnmatchedArgumentException extra && !extra.isUnknownOption()) {
            message = "'" + extra.getUnmatched().get(0) + "' is one argument too many";
        } else if (e.getArgSpec() != null && e.getCause() instanceof TypeConversionException cause) {
            message = badValue(e.getArgSpec(), e.getValue(), cause);
        } else if (message.equals("Missing required subcommand")) {
            message = "say which: " + String.join(", ", choices);
        }
        return new BadInputException(message + " (see 'help" + name + "')", e);
    }

    private static String badValue(ArgSpec argument, String value, TypeConversionException cause) {
        String name = argument instanceof OptionSpec option ? option.longestName() : argument.paramLabel();
        Object[] choices = argument.auxiliaryTypes()[0].getEnumConstants();
        if (choices == null || choices instanceof Width[]) {
            return name + ": " + cause.getMessage();
        }
        return "'" + value + "' is not one of "
                + Stream.of(choices)
                        .map(choice -> choice.toString().toLowerCase(Locale.ROOT))
                        .collect(Collectors.joining(", "));
    }
}
