package io.iopctl.cli.command.testing;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "help", description = "Show the help of a command.")
final class HelpCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "COMMAND", description = "Such as 'peek' or 'mu queue'.")
    private List<String> words = new ArrayList<>();

    @Override
    public void run() {
        CommandLine command = spec.root().commandLine();
        for (String word : words) {
            Map<String, CommandLine> choices = command.getSubcommands();
            command = choices.get(word);
            if (command == null) {
                throw new BadInputException(
                        "there is no command '" + word + "'" + Suggestions.hint(word, choices.keySet()));
            }
        }
        command.usage(command.getOut(), command.getColorScheme());
    }
}
