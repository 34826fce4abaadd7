package io.iopctl.cli.script;

import io.iopctl.cli.session.CommandRunner;
import io.iopctl.cli.session.Session;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Suggestions;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What the words of a script can mean: variables, defs, registers and commands. Looking one up needs no device. */
final class Names {
    static final List<String> KEYWORDS = List.of(
            "ask",
            "def",
            "echo",
            "else",
            "end",
            "expect",
            "for",
            "if",
            "include",
            "let",
            "measure",
            "param",
            "require",
            "return",
            "sleep",
            "teardown",
            "test",
            "wait");

    /** Stands for a word that is known only at run time. */
    private static final String UNKNOWN_WORD = "20480";

    private static final Set<String> TAKING_A_TARGET = Set.of("peek", "poke", "wait");
    private static final Set<String> NOT_IN_SCRIPTS = Set.of("shell");

    private final Session session;
    private final CommandRunner commands;
    private final Map<String, Variable> globals = new LinkedHashMap<>();
    private final Map<String, Definition> definitions = new HashMap<>();
    private final Set<List<String>> checked = new HashSet<>();
    private Optional<Definition> inside = Optional.empty();

    Names(Session session, CommandRunner commands) {
        this.session = session;
        this.commands = commands;
    }

    static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    Collection<Variable> globals() {
        return globals.values();
    }

    /** Letter case counts only to tell a variable from a register, as in {@code let oisr = OISR}. */
    Optional<Variable> variable(String name) {
        return inside.flatMap(definition -> local(definition, name))
                .or(() -> Optional.ofNullable(globals.get(key(name))))
                .filter(variable -> variable.name().equals(name) || !isRegister(name));
    }

    Variable declare(String name) {
        if (inside.isEmpty()) {
            return globals.computeIfAbsent(key(name), unused -> new Variable(name));
        }
        Definition definition = inside.get();
        return local(definition, name).orElseGet(() -> {
            Variable variable = new Variable(name);
            definition.locals.add(variable);
            return variable;
        });
    }

    Optional<Definition> definition(String name) {
        return Optional.ofNullable(definitions.get(key(name)));
    }

    boolean isInsideDefinition() {
        return inside.isPresent();
    }

    /** The def is known while its lines are parsed, so that it can call itself, and forgotten if they are wrong. */
    void define(Definition definition, Runnable parseBody) {
        Definition earlier = definitions.put(key(definition.name), definition);
        inside = Optional.of(definition);
        try {
            parseBody.run();
        } catch (BadInputException e) {
            definitions.compute(key(definition.name), (name, broken) -> earlier);
            throw e;
        } finally {
            inside = Optional.empty();
        }
    }

    void checkTarget(String text) {
        session.target(text);
    }

    boolean isRegister(String name) {
        try {
            checkTarget(name);
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }

    boolean isCommand(String word) {
        return commands.names().contains(key(word));
    }

    /** Checks as much of a command as is known before it runs. */
    void checkCommand(List<Expression> words) {
        List<String> known = words.stream()
                .map(word -> word instanceof Expression.Literal literal ? literal.literal() : UNKNOWN_WORD)
                .toList();
        if (NOT_IN_SCRIPTS.contains(known.get(0))) {
            throw new BadInputException("'" + known.get(0) + "' cannot be used here");
        }
        if (checked.contains(known)) {
            return;
        }
        try {
            commands.check(known);
            if (TAKING_A_TARGET.contains(known.get(0))
                    && known.size() > 1
                    && !known.get(1).startsWith("-")) {
                checkTarget(known.get(1));
            }
            checked.add(known);
        } catch (BadInputException e) {
            if (!blamesUnknownWord(e, words)) {
                throw e;
            }
        }
    }

    String hintForValue(String name) {
        Stream<Variable> locals = inside.stream().flatMap(definition -> definition.locals.stream());
        return Suggestions.hint(
                name,
                Stream.concat(locals, globals().stream()).map(Variable::name).toList());
    }

    String hintForLine(String name) {
        return Suggestions.hint(
                name,
                Stream.of(KEYWORDS, commands.names(), definitions.keySet())
                        .flatMap(Collection::stream)
                        .toList());
    }

    private static boolean blamesUnknownWord(BadInputException e, List<Expression> words) {
        if (words.stream().allMatch(Expression.Literal.class::isInstance)) {
            return false;
        }
        // A word such as --only=${area} or ${option} may be what makes the rest right.
        String message = String.valueOf(e.getMessage());
        return message.contains(UNKNOWN_WORD) || message.startsWith("Missing required");
    }

    private static Optional<Variable> local(Definition definition, String name) {
        return definition.locals.stream()
                .filter(variable -> variable.name().equalsIgnoreCase(name))
                .findFirst();
    }
}
