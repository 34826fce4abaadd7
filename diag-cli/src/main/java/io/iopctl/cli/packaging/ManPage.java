package io.iopctl.cli.packaging;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A command's help as a man page. picocli's own generator writes AsciiDoc, which would make packaging need Ruby. */
final class ManPage {
    private final StringBuilder roff = new StringBuilder();

    private ManPage(CommandSpec command) {
        String name = command.qualifiedName("-");
        String version = Objects.requireNonNullElse(ManPage.class.getPackage().getImplementationVersion(), "");
        request(".TH " + escape(name.toUpperCase(Locale.ROOT)) + " 1 \"\" \"iopctl " + version + "\"\n.nh\n.ad l");
        request(".SH NAME");
        request(escape(name + " - " + summary(command)));
    }

    static String ofRoot(CommandSpec root) {
        ManPage page = new ManPage(root);
        page.request(".SH SYNOPSIS");
        page.describe(root, ".SH ");
        page.request(".SH COMMANDS");
        root.subcommands()
                .forEach((name, command) -> page.item("iopctl-" + name + "(1)", summary(command.getCommandSpec())));
        page.request(".SH SEE ALSO");
        page.text("The manual is in share/doc/iopctl of the installation.");
        return page.roff.toString();
    }

    static String of(CommandSpec command) {
        ManPage page = new ManPage(command);
        page.request(".SH SYNOPSIS");
        page.describe(command, ".SH ");
        page.describeSubcommands(command);
        page.request(".SH SEE ALSO");
        page.text("iopctl(1), for the options that every command takes.");
        return page.roff.toString();
    }

    private void describeSubcommands(CommandSpec command) {
        for (CommandLine each : new LinkedHashSet<>(command.subcommands().values())) {
            request(".SH " + escape(each.getCommandSpec().qualifiedName()));
            describe(each.getCommandSpec(), ".PP\n.B ");
            describeSubcommands(each.getCommandSpec());
        }
    }

    private void describe(CommandSpec command, String heading) {
        CommandLine.Help help =
                new CommandLine.Help(command, CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
        text(help.synopsis(0).strip().replaceAll("\\s+", " "));
        request(command.parent() == null || command.parent().parent() == null ? ".SH DESCRIPTION" : ".PP");
        text(formatted(" ", command.usageMessage().description()));
        List<ArgSpec> own = new ArrayList<>(command.positionalParameters());
        command.options().stream()
                .sorted(Comparator.comparingInt(OptionSpec::order))
                .forEach(own::add);
        own.removeIf(argument -> argument.inherited() || argument.hidden());
        if (!own.isEmpty()) {
            request(heading + "OPTIONS");
            own.forEach(argument -> item(label(argument), formatted(" ", argument.description())));
        }
        String footer = formatted("\n", command.usageMessage().footer()).strip();
        if (!footer.isEmpty()) {
            request(heading + "NOTES\n.PP\n.nf");
            text(footer);
            request(".fi");
        }
    }

    private static String label(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option)) {
            return argument.paramLabel();
        }
        return String.join(", ", option.names()) + (option.arity().max() > 0 ? " " + option.paramLabel() : "");
    }

    private static String summary(CommandSpec command) {
        return formatted(" ", command.usageMessage().description()).split("(?<=\\.) ", 2)[0];
    }

    /** picocli takes a description for a format string. */
    private static String formatted(String between, String[] lines) {
        return String.join(between, lines).replace("%n", between).replace("%%", "%");
    }

    private void item(String name, String description) {
        request(".TP\n\\fB" + escape(name) + "\\fR");
        text(description);
    }

    private void request(String line) {
        roff.append(line).append('\n');
    }

    private void text(String lines) {
        lines.lines().forEach(line -> request("\\&" + escape(line)));
    }

    private static String escape(String text) {
        return text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq");
    }
}
