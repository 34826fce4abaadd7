package io.iopctl.cli.command;

import io.iopctl.cli.session.GlobalOptions;
import io.iopctl.cli.session.Session;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.os.Binding;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Width;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/** Builds picocli's model of the commands, with the product's number forms and help style. */
final class CommandTree {
    private static final int HELP_WIDTH = 80;

    static {
        // Looking for Groovy, and for converters that no command uses, slows every start.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    }

    private CommandTree() {}

    /** Commands keep their arguments in fields, so a tree serves one command line. */
    static CommandLine build(List<String> words, Session session, GlobalOptions options) {
        CommandLine root = new CommandLine(new RootCommand(options));
        Commands.neededFor(words, session).forEach(root::addSubcommand);
        root.getCommandSpec().versionProvider(() -> new String[] {version()});
        root.registerConverter(Long.class, converter(Numbers::parse))
                .registerConverter(long.class, converter(Numbers::parse))
                .registerConverter(Integer.class, converter(CommandTree::smallNumber))
                .registerConverter(int.class, converter(CommandTree::smallNumber))
                .registerConverter(Duration.class, converter(Numbers::parseTime))
                .registerConverter(Width.class, converter(text -> Width.ofBits(smallNumber(text))))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(HELP_WIDTH)
                .setColorScheme(colours(session.output().isColoured()))
                .setOut(session.out())
                .setErr(session.host().err());
        tidyHelp(root);
        return root;
    }

    /** Bold alone, as picocli's yellow cannot be read on a light background. */
    private static CommandLine.Help.ColorScheme colours(boolean on) {
        return new CommandLine.Help.ColorScheme.Builder(on ? CommandLine.Help.Ansi.ON : CommandLine.Help.Ansi.OFF)
                .commands(CommandLine.Help.Ansi.Style.bold)
                .options(CommandLine.Help.Ansi.Style.bold)
                .build();
    }

    /** The global options are listed once, at the top, so that a command's own are easy to find. */
    private static void tidyHelp(CommandLine command) {
        command.getCommandSpec().usageMessage().abbreviateSynopsis(true).sortOptions(false);
        if (command.getParent() != null) {
            command.getHelpSectionMap().put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST, help -> {
                List<OptionSpec> own = help.commandSpec().options().stream()
                        .filter(option -> !option.inherited())
                        .toList();
                return help.optionListExcludingGroups(own);
            });
        }
        command.getSubcommands().values().forEach(CommandTree::tidyHelp);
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
        return "iopctl "
                + Objects.requireNonNullElse(CommandTree.class.getPackage().getImplementationVersion(), "(unpackaged)")
                + ", Java " + Runtime.version().feature() + ", "
                + Binding.current().label();
    }
}
