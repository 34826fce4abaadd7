package io.iopctl.cli.packaging;

import io.iopctl.cli.command.Dispatcher;
import io.iopctl.cli.session.GlobalOptions;
import io.iopctl.cli.session.Host;
import io.iopctl.cli.session.Session;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Writes the man pages and the bash completion into the {@code share} folder that its argument names. */
public final class SharedFiles {
    private static final Set<String> TAKING_REGISTERS = Set.of("TARGET", "REGISTER");

    private SharedFiles() {}

    public static void main(String[] args) throws IOException {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        CommandSpec root = new Dispatcher(new Session(Host.system(nowhere), new GlobalOptions(), nowhere)).model();
        Path share = Path.of(args[0]);

        write(share.resolve("man/man1/iopctl.1"), ManPage.ofRoot(root));
        for (CommandLine command : root.subcommands().values()) {
            write(
                    share.resolve("man/man1/iopctl-" + command.getCommandName() + ".1"),
                    ManPage.of(command.getCommandSpec()));
        }

        root.subcommands().values().forEach(command -> offerRegisters(command.getCommandSpec()));
        String script = AutoComplete.bash("iopctl", root.commandLine()).replaceFirst("#!.*\n", "");
        write(share.resolve("bash-completion/completions/iopctl"), script);
    }

    private static void offerRegisters(CommandSpec command) {
        List<String> names = RegisterMap.chip().units().stream()
                .flatMap(unit -> unit.registers().stream())
                .map(Register::name)
                .distinct()
                .toList();
        for (PositionalParamSpec parameter : List.copyOf(command.positionalParameters())) {
            if (TAKING_REGISTERS.contains(parameter.paramLabel())) {
                command.remove(parameter)
                        .add(parameter.toBuilder().completionCandidates(names).build());
            }
        }
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, text);
    }
}
