package io.iopctl.cli.script;

import io.iopctl.internal.text.Hex;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An expression that can say, without another access, what it saw. */
record Condition(String source, Expression expression, List<Operand> operands) {
    /** A register, variable or result in a condition, and the value that it last gave. */
    static final class Operand implements Expression {
        private final String source;
        private final Expression expression;
        private boolean seen;
        private long number;
        private @Nullable Object other;

        Operand(String source, Expression expression) {
            this.source = source;
            this.expression = expression;
        }

        @Override
        public boolean isNumber() {
            return expression.isNumber();
        }

        @Override
        public long number(Machine machine) {
            if (!isNumber()) {
                return Values.number(value(machine));
            }
            number = expression.number(machine);
            other = null;
            seen = true;
            return number;
        }

        @Override
        public Object value(Machine machine) {
            other = expression.value(machine);
            seen = true;
            return other;
        }

        private String describe() {
            Object last = other == null ? Long.valueOf(number) : other;
            return source + " = "
                    + (expression instanceof Reference ? Hex.of(Values.number(last)) : Values.describe(last));
        }
    }

    boolean holds(Machine machine) {
        for (int i = 0; i < operands.size(); i++) {
            operands.get(i).seen = false;
        }
        return expression.isTrue(machine);
    }

    /** Such as {@code ODR == 1 << bit, with ODR = 0x0, bit = 3}. */
    String account() {
        String seen = operands.stream()
                .filter(operand -> operand.seen)
                .map(Operand::describe)
                .distinct()
                .collect(Collectors.joining(", "));
        return seen.isEmpty() ? source : source + ", with " + seen;
    }
}
