package io.iopctl.cli.command;

import io.iopctl.cli.session.Session;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;

/** All commands, in the order of the help. */
public final class Commands {
    private static final List<String> NAMES = List.of(
            "list",
            "info",
            "bind",
            "config",
            "peek",
            "poke",
            "dump",
            "fill",
            "wait",
            "decode",
            "regs",
            "atu",
            "mu",
            "irq",
            "msix",
            "sdma",
            "sram",
            "selftest",
            "emulator",
            "help");

    private Commands() {}

    public static List<String> names() {
        return NAMES;
    }

    /** Building a command takes reflection, so only those are built that the arguments mention. Help needs all. */
    public static List<Object> neededFor(List<String> args, Session session) {
        List<String> mentioned = NAMES.stream().filter(args::contains).toList();
        boolean help = mentioned.isEmpty() || Stream.of("help", "-h", "--help").anyMatch(args::contains);
        return (help ? NAMES : mentioned)
                .stream().map(name -> create(name, session)).toList();
    }

    private static Object create(String name, Session session) {
        return switch (name) {
            case "list" -> new ListCommand(session);
            case "info" -> new InfoCommand(session);
            case "bind" -> new BindCommand(session);
            case "config" -> new ConfigCommand(session);
            case "peek" -> new PeekCommand(session);
            case "poke" -> new PokeCommand(session);
            case "dump" -> new DumpCommand(session);
            case "fill" -> new FillCommand(session);
            case "wait" -> new WaitCommand(session);
            case "decode" -> new DecodeCommand(session);
            case "regs" -> new RegsCommand(session);
            case "atu" -> new AtuCommand(session);
            case "mu" -> new CommandLine(new MuCommand(session)).addSubcommand(new QueueCommand(session));
            case "irq" -> new IrqCommand(session);
            case "msix" -> new MsixCommand(session);
            case "sdma" -> new SdmaCommand(session);
            case "sram" -> new SramCommand(session);
            case "selftest" -> new SelftestCommand(session);
            case "emulator" -> new EmulatorCommand(session);
            default -> new HelpCommand();
        };
    }
}
