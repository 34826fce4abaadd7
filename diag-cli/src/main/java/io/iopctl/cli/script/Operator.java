package io.iopctl.cli.script;

import io.iopctl.error.BadInputException;
import java.util.Optional;
import java.util.stream.Stream;

/** C's binary operators, on unsigned 64-bit numbers. A symbol comes before any that it starts with. */
enum Operator {
    OR("||", 1),
    AND("&&", 2),
    BIT_OR("|", 3),
    BIT_XOR("^", 4),
    BIT_AND("&", 5),
    EQUAL("==", 6),
    UNEQUAL("!=", 6),
    SHIFT_LEFT("<<", 8),
    SHIFT_RIGHT(">>", 8),
    AT_MOST("<=", 7),
    AT_LEAST(">=", 7),
    BELOW("<", 7),
    ABOVE(">", 7),
    PLUS("+", 9),
    MINUS("-", 9),
    TIMES("*", 10),
    DIVIDED("/", 10),
    REMAINDER("%", 10);

    final String symbol;
    final int precedence;

    Operator(String symbol, int precedence) {
        this.symbol = symbol;
        this.precedence = precedence;
    }

    static Optional<Operator> ahead(Cursor line) {
        return Stream.of(values())
                .filter(operator -> line.sees(operator.symbol))
                .findFirst();
    }

    Expression.Numeric of(Expression a, Expression b) {
        return switch (this) {
            case OR -> m -> truth(a.isTrue(m) || b.isTrue(m));
            case AND -> m -> truth(a.isTrue(m) && b.isTrue(m));
            case BIT_OR -> m -> a.number(m) | b.number(m);
            case BIT_XOR -> m -> a.number(m) ^ b.number(m);
            case BIT_AND -> m -> a.number(m) & b.number(m);
            case EQUAL -> m -> truth(equal(a, b, m));
            case UNEQUAL -> m -> truth(!equal(a, b, m));
            case SHIFT_LEFT -> m -> shift(a.number(m), b.number(m));
            case SHIFT_RIGHT -> m -> shift(a.number(m), b.number(m));
            case AT_MOST -> m -> truth(Long.compareUnsigned(a.number(m), b.number(m)) <= 0);
            case AT_LEAST -> m -> truth(Long.compareUnsigned(a.number(m), b.number(m)) >= 0);
            case BELOW -> m -> truth(Long.compareUnsigned(a.number(m), b.number(m)) < 0);
            case ABOVE -> m -> truth(Long.compareUnsigned(a.number(m), b.number(m)) > 0);
            case PLUS -> m -> a.number(m) + b.number(m);
            case MINUS -> m -> a.number(m) - b.number(m);
            case TIMES -> m -> a.number(m) * b.number(m);
            case DIVIDED -> m -> Long.divideUnsigned(a.number(m), divisor(b.number(m)));
            case REMAINDER -> m -> Long.remainderUnsigned(a.number(m), divisor(b.number(m)));
        };
    }

    static long truth(boolean condition) {
        return condition ? 1 : 0;
    }

    private static boolean equal(Expression a, Expression b, Machine machine) {
        return (a.isNumber() || b.isNumber())
                ? a.number(machine) == b.number(machine)
                : Values.equal(a.value(machine), b.value(machine));
    }

    /** Java would take the count modulo 64. */
    private long shift(long value, long count) {
        if (Long.compareUnsigned(count, Long.SIZE) >= 0) {
            return 0;
        }
        return this == SHIFT_LEFT ? value << count : value >>> count;
    }

    private static long divisor(long value) {
        if (value == 0) {
            throw new BadInputException("division by zero");
        }
        return value;
    }
}
