package io.iopctl.cli.repl;

import io.iopctl.cli.script.LineInterpreter;
import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Completes commands, options, units, registers and fields, each with its meaning. */
final class Completion implements Completer {
    /** Parameters with these labels take a name from the register map. */
    private static final Set<String> TARGET_LABELS = Set.of("TARGET", "REGISTER", "ADDRESS", "WHAT");

    private static final Set<String> UNIT_LABELS = Set.of("UNIT", "UNIT|TEXT", "WHAT");
    private static final int MARGIN = 6;

    private final CommandSpec root;
    private final Vocabulary vocabulary;
    private final Supplier<Set<String>> variables;

    Completion(CommandSpec root, Vocabulary vocabulary, Supplier<Set<String>> variables) {
        this.root = root;
        this.vocabulary = vocabulary;
        this.variables = variables;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        String typed = line.word().substring(0, line.wordCursor());
        Map<String, String> choices = choices(line.words().subList(0, line.wordIndex()), typed);
        choices.keySet().removeIf(choice -> !choice.regionMatches(true, 0, typed, 0, typed.length()));
        int room = reader.getTerminal().getWidth()
                - choices.keySet().stream().mapToInt(String::length).max().orElse(0)
                - MARGIN;
        // A name may go on with a dot or an offset, so no space follows it.
        choices.forEach((choice, meaning) -> candidates.add(new Candidate(
                choice,
                choice,
                null,
                shortened(meaning, room),
                null,
                null,
                choice.equals(choice.toLowerCase(Locale.ROOT)) && !choice.matches(".*[.:/]"))));
    }

    Map<String, String> choices(List<String> before, String typed) {
        Map<String, String> choices = new LinkedHashMap<>();
        List<String> words =
                before.isEmpty() || !before.get(0).equals("help") ? before : before.subList(1, before.size());
        CommandSpec command = root;
        int used = 0;
        while (used < words.size() && command.subcommands().containsKey(words.get(used))) {
            command = Objects.requireNonNull(command.subcommands().get(words.get(used++)))
                    .getCommandSpec();
        }
        if (before.isEmpty()) {
            addSubcommands(root, choices);
            choices.putAll(Shell.OWN_COMMANDS);
            LineInterpreter.keywords().forEach(keyword -> choices.putIfAbsent(keyword, "script statement"));
            // A bare Tab would otherwise bury the commands under 400 registers.
            if (!typed.isEmpty()) {
                addOperands(typed, choices);
            }
        } else if (before.get(0).equals("open")) {
            choices.putAll(Map.of(
                    "emu",
                    "the emulated board",
                    "sysfs:",
                    "a function, without DMA",
                    "vfio:",
                    "a function; resets it",
                    "dump:",
                    "a saved configuration space",
                    "replay:",
                    "a trace"));
        } else if (used == 0 && !words.isEmpty()) {
            addOperands(typed, choices);
        } else if (typed.startsWith("-")) {
            command.options().forEach(option -> choices.put(option.longestName(), description(option)));
            choices.keySet().removeAll(List.of("--device", "--regs", "--trace", "--assume-4138xx"));
        } else if (used == words.size() && !command.subcommands().isEmpty()) {
            addSubcommands(command, choices);
        } else {
            nextArgument(command, words.subList(used, words.size()))
                    .ifPresent(argument -> addValues(argument, typed, choices));
        }
        return choices;
    }

    /** The option whose value comes next, or else the next parameter. */
    private static Optional<ArgSpec> nextArgument(CommandSpec command, List<String> given) {
        int position = 0;
        for (int i = 0; i < given.size(); i++) {
            OptionSpec option = command.optionsMap().get(given.get(i));
            if (option == null) {
                position++;
            } else if (option.arity().min() > 0 && ++i == given.size()) {
                return Optional.of(option);
            }
        }
        int index = position;
        return command.positionalParameters().stream()
                .filter(parameter -> parameter.index().contains(index))
                .findFirst()
                .map(ArgSpec.class::cast);
    }

    private void addValues(ArgSpec argument, String typed, Map<String, String> choices) {
        if (argument.completionCandidates() != null) {
            argument.completionCandidates().forEach(value -> choices.put(value.toLowerCase(Locale.ROOT), ""));
        }
        if (TARGET_LABELS.contains(argument.paramLabel())) {
            choices.putAll(vocabulary.continuations(typed));
        }
        if (UNIT_LABELS.contains(argument.paramLabel())) {
            choices.keySet().removeIf(choice -> choice.endsWith("."));
            choices.putAll(vocabulary.unitNames());
        }
        if (argument.type() == Path.class) {
            addFiles(typed, choices);
        }
    }

    private void addOperands(String typed, Map<String, String> choices) {
        variables.get().forEach(variable -> choices.put(variable, "variable"));
        vocabulary.continuations(typed).forEach(choices::putIfAbsent);
    }

    private static void addFiles(String typed, Map<String, String> choices) {
        String folder = typed.substring(0, typed.lastIndexOf('/') + 1);
        File[] files = new File(folder.isEmpty() ? "." : folder).listFiles();
        Stream.of(files == null ? new File[0] : files)
                .forEach(file -> choices.put(folder + file.getName() + (file.isDirectory() ? "/" : ""), ""));
    }

    private static void addSubcommands(CommandSpec command, Map<String, String> choices) {
        command.subcommands()
                .forEach((name, subcommand) -> choices.put(
                        name,
                        String.join(
                                " ", subcommand.getCommandSpec().usageMessage().description())));
    }

    private static String description(ArgSpec argument) {
        return String.join(" ", argument.description());
    }

    private static @Nullable String shortened(String meaning, int room) {
        if (meaning.isEmpty() || room < MARGIN) {
            return null;
        }
        return meaning.length() <= room ? meaning : meaning.substring(0, room - 3) + "...";
    }
}
