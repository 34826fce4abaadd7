package io.iopctl.cli.script;

/** Gives one of the {@link Values}. Arithmetic goes through {@link #number}, which does not allocate. */
interface Expression {
    Object value(Machine machine);

    default long number(Machine machine) {
        return Values.number(value(machine));
    }

    default boolean isTrue(Machine machine) {
        return Values.isTrue(value(machine));
    }

    default String text(Machine machine) {
        return Values.text(value(machine));
    }

    /** Whether the value is a number at this moment, as far as can be told without working it out. */
    default boolean isNumber() {
        return false;
    }

    /** An expression that is always a number. */
    interface Numeric extends Expression {
        @Override
        long number(Machine machine);

        @Override
        default Object value(Machine machine) {
            return number(machine);
        }

        @Override
        default boolean isTrue(Machine machine) {
            return number(machine) != 0;
        }

        @Override
        default boolean isNumber() {
            return true;
        }
    }

    /** A number as written. */
    record Constant(long constant) implements Numeric {
        @Override
        public long number(Machine machine) {
            return constant;
        }
    }

    /** Text with nothing to fill in. */
    record Literal(String literal) implements Expression {
        @Override
        public Object value(Machine machine) {
            return literal;
        }
    }
}
