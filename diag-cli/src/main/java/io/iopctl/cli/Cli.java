package io.iopctl.cli;

import io.iopctl.cli.command.Commands;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Host;
import io.iopctl.cli.session.Session;
import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.IopException;
import io.iopctl.internal.os.Binding;
import io.iopctl.internal.text.Numbers;
import io.iopctl.internal.text.Suggestions;
import io.iopctl.pci.Width;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Parses one command line, runs it, and turns whatever happens into a message and an exit code. */
public final class Cli {
    private static final int HELP_WIDTH = 100;

    private final Host host;
    private final PrintWriter out;

    public Cli(Host host) {
        this.host = host;
        out = new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FailFastStream(host.rawOut()), StandardCharsets.UTF_8)));
    }

    public int run(String... args) {
        RootCommand root = new RootCommand();
        try (Session session = new Session(host, root.options, out)) {
            int exitCode = execute(commandLine(root, session, List.of(args)).parseArgs(args));
            out.flush();
            return exitCode;
        } catch (ParameterException e) {
            return usageError(e);
        } catch (InternalError e) {
            // Compiled code reports a bus error on a mapping late, and so outside the bindings.
            return failure(
                    new DeviceException(
                            "a BAR's mapping was taken away in mid-access, by a reset, removal or a driver's"
                                    + " claim; the last values may be wrong",
                            e),
                    root.options.verbose());
        } catch (RuntimeException e) {
            return failure(e, root.options.verbose());
        }
    }

    private CommandLine commandLine(RootCommand root, Session session, List<String> args) {
        CommandLine commandLine = new CommandLine(root);
        Commands.neededFor(args, session).forEach(commandLine::addSubcommand);
        commandLine.getCommandSpec().versionProvider(() -> new String[] {version()});
        commandLine
                .registerConverter(Long.class, converter(Numbers::parse))
                .registerConverter(long.class, converter(Numbers::parse))
                .registerConverter(Integer.class, converter(Cli::smallNumber))
                .registerConverter(int.class, converter(Cli::smallNumber))
                .registerConverter(Duration.class, converter(Numbers::parseTime))
                .registerConverter(Width.class, converter(text -> Width.ofBits(smallNumber(text))))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(HELP_WIDTH)
                .setColorScheme(CommandLine.Help.defaultColorScheme(
                        session.output().isColoured() ? CommandLine.Help.Ansi.ON : CommandLine.Help.Ansi.OFF))
                .setOut(out)
                .setErr(host.err());
        tidyHelp(commandLine);
        return commandLine;
    }

    private static void tidyHelp(CommandLine command) {
        command.getCommandSpec().usageMessage().abbreviateSynopsis(true).sortOptions(false);
        command.getSubcommands().values().forEach(Cli::tidyHelp);
    }

    private static int execute(ParseResult parsed) {
        try {
            return new CommandLine.RunLast().execute(parsed);
        } catch (CommandLine.ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private int usageError(ParameterException e) {
        CommandLine command = e.getCommandLine();
        String message = String.valueOf(e.getMessage());
        Set<String> subcommands = command.getSubcommands().keySet();
        if (e instanceof UnmatchedArgumentException unmatched
                && !unmatched.isUnknownOption()
                && !subcommands.isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            Collection<String> names = command.getParent() == null ? Commands.names() : subcommands;
            message = "there is no command '" + word + "'" + Suggestions.hint(word, names);
        } else if (message.equals("Missing required subcommand")) {
            command.usage(host.err(), command.getColorScheme());
            return ExitCode.BAD_INPUT;
        }
        host.err().println("iopctl: " + message);
        host.err().println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.BAD_INPUT;
    }

    private int failure(RuntimeException e, boolean verbose) {
        if (e instanceof FailFastStream.ReaderGone) {
            return ExitCode.ERROR;
        }
        host.err()
                .println("iopctl: "
                        + (e instanceof IopException ? e.getMessage() : "internal error: " + e + "; -v shows where"));
        Stream.of(e.getSuppressed())
                .map(Throwable::getMessage)
                .filter(message -> !Objects.equals(message, e.getMessage()))
                .distinct()
                .forEach(message -> host.err().println("iopctl: and while cleaning up: " + message));
        if (verbose) {
            e.printStackTrace(host.err());
        }
        return ExitCode.of(e);
    }

    private static int smallNumber(String text) {
        return Numbers.parse("the number", text, 0, Integer.MAX_VALUE);
    }

    private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (BadInputException e) {
                throw new TypeConversionException(e.getMessage());
            }
        };
    }

    private static String version() {
        return "iopctl " + Objects.requireNonNullElse(Cli.class.getPackage().getImplementationVersion(), "(unpackaged)")
                + ", Java " + Runtime.version().feature() + ", "
                + Binding.current().label();
    }
}
