package io.iopctl.cli.script;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Parses the expressions of one line, by precedence climbing. */
final class ExpressionParser {
    private final Cursor line;
    private final Names names;
    private @Nullable List<Condition.Operand> watched;

    ExpressionParser(Cursor line, Names names) {
        this.line = line;
        this.names = names;
    }

    Condition condition() {
        Place start = line.place();
        List<Condition.Operand> operands = new ArrayList<>();
        watched = operands;
        Expression expression = expression();
        watched = null;
        if (line.sees("=")) {
            throw line.place().mistake("compare with ==");
        }
        return new Condition(line.since(start), expression, operands);
    }

    Expression expression() {
        return line.nested(() -> {
            Expression first = binary(1);
            if (!line.take("?")) {
                return first;
            }
            Expression chosen = expression();
            line.expect(":");
            Expression otherwise = expression();
            return machine -> (first.isTrue(machine) ? chosen : otherwise).value(machine);
        });
    }

    /** {@code ${expression}} or {@code $(command)}. */
    Expression substitution() {
        if (line.take("${")) {
            Expression inner = expression();
            line.expect("}");
            return inner;
        }
        line.expect("$(");
        List<Expression> words = line.nested(() -> new TextParser(line, names).command(')'));
        line.expect(")");
        return machine -> machine.capture(words);
    }

    /** The arguments of a call, after the def's name. One without parameters needs no brackets. */
    List<Expression> arguments(Definition definition, Place at) {
        List<Expression> arguments = new ArrayList<>();
        if (line.take("(") && !line.take(")")) {
            do {
                arguments.add(expression());
            } while (line.take(","));
            line.expect(")");
        }
        if (arguments.size() != definition.parameters) {
            throw at.mistake("call it as " + definition.name
                    + definition.locals.stream()
                            .limit(definition.parameters)
                            .map(Variable::name)
                            .collect(Collectors.joining(", ", "(", ")")));
        }
        return arguments;
    }

    private Expression binary(int lowestPrecedence) {
        Expression left = unary();
        while (true) {
            Optional<Operator> ahead = Operator.ahead(line).filter(found -> found.precedence >= lowestPrecedence);
            if (ahead.isEmpty()) {
                return left;
            }
            Operator operator = ahead.get();
            line.countOperator();
            line.expect(operator.symbol);
            left = operator.of(left, binary(operator.precedence + 1));
        }
    }

    private Expression unary() {
        if (line.atEnd() || "!~-+".indexOf(line.peek()) < 0) {
            return operand();
        }
        char sign = line.next();
        Expression operand = line.nested(this::unary);
        return switch (sign) {
            case '!' -> (Expression.Numeric) machine -> Operator.truth(!operand.isTrue(machine));
            case '~' -> (Expression.Numeric) machine -> ~operand.number(machine);
            case '-' -> (Expression.Numeric) machine -> -operand.number(machine);
            default -> (Expression.Numeric) operand::number;
        };
    }

    private Expression operand() {
        Place start = line.place();
        if (line.take("(")) {
            Expression inner = expression();
            line.expect(")");
            return inner;
        }
        TextParser text = new TextParser(line, names);
        if (text.seesQuote()) {
            return text.quoted("text");
        }
        if (Character.isDigit(line.peek())) {
            String digits = line.word();
            return new Expression.Constant(start.blame(() -> Numbers.parse(digits)));
        }
        Expression found = parts(line.sees("${") || line.sees("$(") ? substitution() : named(start));
        if (watched == null) {
            return found;
        }
        Condition.Operand operand = new Condition.Operand(line.since(start), found);
        watched.add(operand);
        return operand;
    }

    /** {@code .key} and {@code [index]}. */
    private Expression parts(Expression whole) {
        if (line.takeDot()) {
            line.countOperator();
            String key = line.word();
            return parts(machine -> Values.member(whole.value(machine), key));
        }
        if (line.takeAdjacent("[")) {
            line.countOperator();
            Expression index = expression();
            line.expect("]");
            return parts(machine -> Values.element(whole.value(machine), index.value(machine)));
        }
        return whole;
    }

    private Expression named(Place start) {
        String name = line.word();
        if (name.isEmpty()) {
            throw line.expected("a value");
        }
        if (line.peek() == '(') {
            return call(name, start);
        }
        if (line.peek() == ':' && names.isRegister(name + ":0")) {
            line.next();
            return new Reference(Names.key(name), line.nested(this::operand));
        }
        Optional<Variable> variable = names.variable(name);
        return variable.isPresent() ? variable.get() : register(start);
    }

    private Expression register(Place start) {
        while (line.takeDot()) {
            line.word();
        }
        String name = line.since(start);
        boolean address = line.peek() == ':' && !names.isRegister(name);
        try {
            names.checkTarget(address ? name + ":0" : name);
        } catch (BadInputException e) {
            String hint = names.hintForValue(name);
            throw start.mistake(
                    hint.isEmpty()
                            ? String.valueOf(e.getMessage())
                            : "there is no variable or register '" + name + "'" + hint);
        }
        return new Reference(name, null);
    }

    private Expression call(String name, Place start) {
        Optional<Definition> definition = names.definition(name);
        if (definition.isPresent()) {
            List<Expression> arguments = arguments(definition.get(), start);
            return machine -> definition
                    .get()
                    .call(arguments, machine)
                    .orElseThrow(() -> new BadInputException(name + " returned no value"));
        }
        return switch (Names.key(name)) {
            case "len" -> {
                Expression argument = operand();
                yield (Expression.Numeric) machine -> Values.length(argument.value(machine));
            }
            case "hex" -> {
                Expression argument = operand();
                yield machine -> Hex.of(argument.number(machine));
            }
            default -> throw start.mistake("there is no def '" + name + "' above this line" + names.hintForLine(name));
        };
    }
}
