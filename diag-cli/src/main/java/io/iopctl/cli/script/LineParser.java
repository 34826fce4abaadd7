package io.iopctl.cli.script;

import io.iopctl.cli.selftest.Measurement;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.text.Numbers;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses a statement that is complete on its line. */
final class LineParser {
    private static final Duration DEFAULT_WAIT = Duration.ofSeconds(1);

    /** {@code wait} is also a command, whose form has options, or a value with no operator before it. */
    private static final Pattern WAIT_COMMAND =
            Pattern.compile("^\\s+[\\w.:]+\\s+[0-9$]|^[^#\"]*\\s(--[a-z]|-[tw]\\s*[0-9$]|-h\\b)");

    private final Cursor line;
    private final Names names;
    private final ExpressionParser expressions;
    private final TextParser texts;

    LineParser(Cursor line, Names names) {
        this.line = line;
        this.names = names;
        expressions = new ExpressionParser(line, names);
        texts = new TextParser(line, names);
    }

    Step statement() {
        Place start = line.place();
        String word = line.word();
        Step step = switch (Names.key(word)) {
            case "let" -> let();
            case "expect" -> expect();
            case "require" -> require();
            case "measure" -> measure();
            case "wait" -> WAIT_COMMAND.matcher(line.rest()).find() ? command(start) : await();
            case "sleep" -> sleep();
            case "echo" -> echo();
            case "ask" -> ask();
            case "return" -> leave(start);
            default -> other(word, start);
        };
        line.expectEnd();
        return step;
    }

    /** A name for a variable or a def. */
    String newName() {
        Place at = line.place();
        String name = line.word();
        if (name.isEmpty() || Character.isDigit(name.charAt(0))) {
            line.backTo(at);
            throw line.expected("a name");
        }
        if (Names.KEYWORDS.contains(Names.key(name))) {
            throw at.mistake("'" + name + "' is a keyword; choose another name");
        }
        return name;
    }

    /** {@code 100ms}, or text that gives such a time: {@code ${n}ms}, or a variable. */
    Function<Machine, Duration> time() {
        Place at = line.place();
        if (line.atEnd()) {
            throw line.expected("a time such as 100ms");
        }
        if (Character.isDigit(line.peek())) {
            Duration time = at.blame(() -> Numbers.parseTime(line.token()));
            return machine -> time;
        }
        Expression amount = expressions.expression();
        String unit = Cursor.isSpace(line.peek()) ? "" : line.word();
        return machine -> Numbers.parseTime(amount.text(machine) + unit);
    }

    private Step let() {
        String name = newName();
        line.expect("=");
        Expression value = expressions.expression();
        Variable variable = names.declare(name);
        return machine -> variable.set(value, machine);
    }

    private Step expect() {
        Condition condition = expressions.condition();
        Function<Machine, String> reason = reason();
        return machine -> {
            machine.countCheck();
            if (!condition.holds(machine)) {
                throw new BoardFailure(reason.apply(machine) + "expected " + condition.account());
            }
        };
    }

    private Step require() {
        Condition condition = expressions.condition();
        Function<Machine, String> reason = reason();
        return machine -> {
            boolean holds;
            try {
                holds = condition.holds(machine);
            } catch (UnavailableException e) {
                throw new UnmetRequirement(reason.apply(machine) + e.getMessage());
            }
            if (!holds) {
                throw new UnmetRequirement(reason.apply(machine) + "requires " + condition.account());
            }
        };
    }

    private Step await() {
        Condition condition = expressions.condition();
        Function<Machine, Duration> timeout = line.takeKeyword("timeout") ? time() : machine -> DEFAULT_WAIT;
        Function<Machine, String> reason = reason();
        return machine -> {
            machine.countCheck();
            Duration patience = timeout.apply(machine);
            if (!machine.await(condition, patience)) {
                throw new BoardFailure(
                        reason.apply(machine) + "waited " + Numbers.time(patience) + " for " + condition.account());
            }
        };
    }

    /** The script's own words for a failure, which go in front of ours. */
    private Function<Machine, String> reason() {
        if (!texts.seesQuote()) {
            return machine -> "";
        }
        Expression text = texts.quoted("the message");
        return machine -> text.text(machine) + ": ";
    }

    private Step measure() {
        Expression name = texts.seesQuote() ? texts.quoted("the name") : new Expression.Literal(newName());
        line.expect("=");
        Expression value = expressions.expression();
        Map<String, Expression> clauses = new HashMap<>();
        while (!line.atEnd()) {
            Place at = line.place();
            String clause = Names.key(line.word());
            if (!List.of("min", "max", "unit").contains(clause)) {
                line.backTo(at);
                throw line.expected("min, max or unit");
            }
            if (clauses.put(clause, clause.equals("unit") ? unit() : expressions.expression()) != null) {
                throw at.mistake(clause + " is given twice");
            }
        }
        Expression unit = clauses.getOrDefault("unit", new Expression.Literal(""));
        return machine -> machine.measure(new Measurement(
                name.text(machine),
                value.number(machine),
                unit.text(machine),
                limit(clauses.get("min"), machine),
                limit(clauses.get("max"), machine)));
    }

    private Expression unit() {
        if (line.atEnd()) {
            throw line.expected("a unit");
        }
        return texts.seesQuote() ? texts.quoted("the unit") : new Expression.Literal(line.token());
    }

    private static OptionalLong limit(@Nullable Expression limit, Machine machine) {
        return limit == null ? OptionalLong.empty() : OptionalLong.of(limit.number(machine));
    }

    private Step sleep() {
        Function<Machine, Duration> time = time();
        return machine -> machine.sleep(time.apply(machine));
    }

    private Step echo() {
        Expression text = texts.sentence();
        return machine -> machine.echo(text.text(machine));
    }

    /** {@code ask "QUESTION"} wants a yes; {@code ask NAME "PROMPT"} keeps the answer. */
    private Step ask() {
        if (texts.seesQuote()) {
            Expression question = texts.quoted("the question");
            return machine -> machine.confirm(question.text(machine));
        }
        String name = newName();
        line.take("=");
        Expression prompt = texts.quoted("the question");
        Variable variable = names.declare(name);
        return machine -> variable.replace(machine.ask(prompt.text(machine)));
    }

    private Step leave(Place start) {
        if (!names.isInsideDefinition()) {
            throw start.mistake("return belongs inside a def");
        }
        Optional<Expression> result = line.atEnd() ? Optional.empty() : Optional.of(expressions.expression());
        return machine -> machine.leave(result.map(value -> value.value(machine)));
    }

    private Step other(String word, Place start) {
        boolean alone = Cursor.isSpace(line.peek());
        Optional<Definition> definition = names.definition(word);
        if (definition.isPresent() && (line.atEnd() || line.sees("("))) {
            List<Expression> arguments = expressions.arguments(definition.get(), start);
            if (line.atEnd()) {
                return machine -> definition.get().call(arguments, machine).ifPresent(machine::show);
            }
        }
        boolean variable = names.variable(word).isPresent();
        if (alone && names.isCommand(word) && !(variable && line.sees("="))) {
            return command(start);
        }
        if (alone && !variable && !word.isEmpty() && Character.isLetter(word.charAt(0)) && !names.isRegister(word)) {
            refuseUnknown(word, start);
        }
        line.backTo(start);
        Expression left = expressions.expression();
        if (line.take("=")) {
            return assignment(left, start);
        }
        if (left instanceof Reference reference) {
            return machine -> machine.display().register(reference.locate(machine));
        }
        return machine -> machine.show(left.value(machine));
    }

    /** Returns if the word is more likely a misspelt value, which the expression's parser reports. */
    private void refuseUnknown(String word, Place start) {
        String hint = names.hintForLine(word);
        if (line.sees("=") && !line.sees("==")) {
            if (!word.equals(word.toUpperCase(Locale.ROOT))
                    && names.hintForValue(word).isEmpty()) {
                throw start.mistake(
                        "there is no variable or register '" + word + "'; 'let " + word + " = ...' makes a variable");
            }
        } else if (!hint.isEmpty() || (!line.atEnd() && Operator.ahead(line).isEmpty())) {
            throw start.mistake("there is no command '" + word + "'" + hint);
        }
    }

    private Step assignment(Expression left, Place start) {
        Expression right = expressions.expression();
        if (left instanceof Variable variable) {
            return machine -> variable.set(right, machine);
        }
        if (left instanceof Reference reference) {
            return machine -> {
                long value = right.number(machine);
                machine.display().assign(reference.locate(machine), value);
            };
        }
        throw start.mistake("only a variable, a register, a field or an address can be set");
    }

    private Step command(Place start) {
        line.backTo(start);
        List<Expression> words = texts.command(Cursor.END);
        return machine -> machine.command(words);
    }
}
