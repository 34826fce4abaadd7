package io.iopctl.cli.script;

import io.iopctl.cli.selftest.SelfTest;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Numbers;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Parses a script's structure: its blocks, parameters and includes. */
final class Parser {
    private static final List<String> BLOCKS = List.of("test", "teardown", "def", "if", "for");

    private final Names names;
    private final Sources sources;
    private final Map<String, String> given = new HashMap<>();
    private final Script script =
            new Script(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    private final Map<String, Place> tests = new HashMap<>();
    private final Deque<Sources.Source> including = new ArrayDeque<>();
    private final Set<Sources.Source> included = new HashSet<>();

    Parser(Names names, Sources sources, Map<String, String> parameters) {
        this.names = names;
        this.sources = sources;
        parameters.forEach((name, value) -> given.put(Names.key(name), value));
    }

    Script file(Path file) {
        parse(sources.read(file));
        return script;
    }

    Script typed(String text) {
        new Lines("", text).top();
        return script;
    }

    static boolean hasOpenBlock(String text) {
        int open = 0;
        for (String line : text.lines().toList()) {
            String word = Names.key(line.strip().split("[^\\p{L}\\p{N}_]", 2)[0]);
            open += BLOCKS.contains(word) ? 1 : word.equals("end") ? -1 : 0;
        }
        return open > 0;
    }

    private void parse(Sources.Source source) {
        if (including.contains(source)) {
            throw new BadInputException("the includes form a cycle: "
                    + including.stream().map(each -> each.path() + " -> ").collect(Collectors.joining())
                    + source.path());
        }
        if (including.size() > Limits.INCLUDE_DEPTH) {
            throw new BadInputException("includes are nested more than " + Limits.INCLUDE_DEPTH + " deep");
        }
        if (included.add(source)) {
            including.addLast(source);
            new Lines(source.path().toString(), source.text()).top();
            including.removeLast();
        }
    }

    /** The lines of one file. */
    private final class Lines {
        private final String file;
        private final Iterator<String> texts;
        private Cursor line;
        private int number;
        private int depth;

        Lines(String file, String text) {
            this.file = file;
            texts = text.lines().iterator();
            line = new Cursor(file, 0, "");
        }

        void top() {
            while (advance()) {
                Place start = line.place();
                String word = Names.key(line.word());
                switch (word) {
                    case "include" -> include();
                    case "param" -> parameter(start);
                    case "def" -> define(start);
                    case "test" -> test(start);
                    case "teardown" -> script.teardowns().add(closed(start, new Step.Block()));
                    default -> {
                        line.backTo(start);
                        script.items().add(new Script.Line(start, role(word), statement()));
                    }
                }
            }
        }

        private Script.Role role(String word) {
            return switch (word) {
                case "let" -> Script.Role.DECLARATION;
                case "selftest" -> Script.Role.SELF_TEST;
                default -> Script.Role.ACTION;
            };
        }

        private boolean advance() {
            while (texts.hasNext()) {
                line = new Cursor(file, ++number, texts.next());
                if (!line.atEnd()) {
                    return true;
                }
            }
            return false;
        }

        private void include() {
            Place at = line.place();
            String name = new TextParser(line, names).literal("the file's name");
            line.expectEnd();
            at.blame(() -> {
                try {
                    parse(sources.read(Path.of(file).resolveSibling(name.replace('\\', '/'))));
                } catch (InvalidPathException e) {
                    throw new BadInputException("that is no file name: " + e.getReason(), e);
                }
                return name;
            });
        }

        /** What is given for a parameter is a number if its default is one, and else text. */
        private void parameter(Place start) {
            String name = new LineParser(line, names).newName();
            Optional<Expression> standard = line.take("=") ? Optional.of(expression()) : Optional.empty();
            line.expectEnd();
            if (script.parameters().contains(Names.key(name))) {
                // A script may declare a parameter ahead of a file that it includes, and its default then holds.
                return;
            }
            script.parameters().add(Names.key(name));
            Variable variable = names.declare(name);
            Optional<Expression> value = Optional.ofNullable(given.get(Names.key(name)))
                    .map(text -> standard.filter(Expression::isNumber).isPresent()
                            ? new Expression.Constant(start.blame(() -> Numbers.parse(text)))
                            : (Expression) new Expression.Literal(text))
                    .or(() -> standard);
            value.ifPresentOrElse(
                    found -> script.items()
                            .add(new Script.Line(
                                    start, Script.Role.DECLARATION, machine -> variable.set(found, machine))),
                    () -> script.missing().add(name));
        }

        private void define(Place start) {
            LineParser header = new LineParser(line, names);
            Place at = line.place();
            String name = header.newName();
            List<String> parameters = new ArrayList<>();
            if (line.take("(") && !line.take(")")) {
                do {
                    parameters.add(header.newName());
                } while (line.take(","));
                line.expect(")");
            }
            if (parameters.stream().map(Names::key).distinct().count() < parameters.size()) {
                throw at.mistake("two parameters have the same name");
            }
            Definition definition = new Definition(name, parameters);
            names.define(definition, () -> closed(start, definition.body));
        }

        private void test(Place start) {
            String name = new TextParser(line, names).literal("the test's name");
            if (name.equals(Plan.TEARDOWN) || SelfTest.names().contains(name)) {
                throw start.mistake("records already use the name '" + name + "'; choose another");
            }
            Place twin = tests.put(name, start);
            if (twin != null) {
                throw start.mistake("there is already a test of this name, at " + twin);
            }
            Optional<Function<Machine, Duration>> timeout = Optional.empty();
            int retries = 0;
            while (!line.atEnd()) {
                if (line.takeKeyword("timeout")) {
                    timeout = Optional.of(new LineParser(line, names).time());
                } else if (line.takeKeyword("retries")) {
                    retries = line.place().blame(() -> Numbers.parse("retries", line.token(), 0, Limits.RETRIES));
                } else {
                    throw line.expected("timeout or retries");
                }
            }
            Step.Block body = closed(start, new Step.Block());
            if (body.isEmpty()) {
                throw start.mistake("this test is empty, so it would pass any board");
            }
            script.items().add(new Script.TestBlock(start, name, timeout, retries, body));
        }

        private Step statement() {
            Place start = line.place();
            String word = Names.key(line.word());
            return switch (word) {
                case "if" -> choice(start);
                case "for" -> loop(start);
                case "end" -> throw start.mistake("there is no block to end");
                case "else" -> throw start.mistake("this else belongs to no if");
                case "test", "teardown", "def", "param", "include" ->
                    throw start.mistake(word + " cannot be inside a block; is an 'end' missing above?");
                default -> {
                    line.backTo(start);
                    yield new LineParser(line, names).statement();
                }
            };
        }

        private Step choice(Place start) {
            List<Condition> conditions = new ArrayList<>();
            List<Step> branches = new ArrayList<>();
            boolean more = true;
            while (more) {
                conditions.add(new ExpressionParser(line, names).condition());
                branches.add(body(start, new Step.Block()));
                boolean otherwise = line.takeKeyword("else");
                more = otherwise && line.takeKeyword("if");
                if (otherwise && !more) {
                    branches.add(body(start, new Step.Block()));
                }
            }
            end();
            return machine -> {
                int chosen = 0;
                while (chosen < conditions.size() && !conditions.get(chosen).holds(machine)) {
                    chosen++;
                }
                if (chosen < branches.size()) {
                    branches.get(chosen).run(machine);
                }
            };
        }

        private Step loop(Place start) {
            String name = new LineParser(line, names).newName();
            if (!line.takeKeyword("in")) {
                throw line.expected("'in'");
            }
            Expression from = expression();
            line.expect("..");
            Expression to = expression();
            if (from instanceof Expression.Constant first
                    && to instanceof Expression.Constant last
                    && Long.compareUnsigned(first.constant(), last.constant()) > 0) {
                throw start.mistake("a range counts upwards, so this loop would never run");
            }
            Variable counter = names.declare(name);
            Step body = closed(start, new Step.Block());
            return machine -> {
                long value = from.number(machine);
                long last = to.number(machine);
                boolean more = Long.compareUnsigned(value, last) <= 0;
                while (more && !machine.isReturning()) {
                    counter.set(value);
                    body.run(machine);
                    more = value != last;
                    value++;
                }
            };
        }

        private Expression expression() {
            return new ExpressionParser(line, names).expression();
        }

        private Step.Block closed(Place opener, Step.Block block) {
            body(opener, block);
            end();
            return block;
        }

        private void end() {
            if (!line.takeKeyword("end")) {
                throw line.place().mistake("this else belongs to no if");
            }
            line.expectEnd();
        }

        /** Stops at the start of an {@code end} or {@code else}. */
        private Step.Block body(Place opener, Step.Block block) {
            line.expectEnd();
            if (++depth > Limits.NESTING) {
                throw opener.mistake("blocks are nested more than " + Limits.NESTING + " deep");
            }
            while (advance()) {
                Place start = line.place();
                boolean over = line.takeKeyword("end") || line.takeKeyword("else");
                line.backTo(start);
                if (over) {
                    depth--;
                    return block;
                }
                block.add(start, statement());
            }
            throw opener.mistake("this block has no 'end'");
        }
    }
}
