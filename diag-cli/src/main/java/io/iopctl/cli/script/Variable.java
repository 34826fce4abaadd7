package io.iopctl.cli.script;

import io.iopctl.error.BadInputException;
import org.jspecify.annotations.Nullable;

/** A named value. A number is held unboxed, so that a loop allocates nothing. */
final class Variable implements Expression {
    private final String name;
    private boolean numeric;
    private long number;
    private @Nullable Object other;

    Variable(String name) {
        this.name = name;
    }

    String name() {
        return name;
    }

    boolean isSet() {
        return numeric || other != null;
    }

    void set(long value) {
        numeric = true;
        number = value;
        other = null;
    }

    void set(Expression source, Machine machine) {
        if (source.isNumber()) {
            set(source.number(machine));
        } else {
            replace(source.value(machine));
        }
    }

    /** Null stands for no value, both given and returned. */
    @Nullable
    Object replace(@Nullable Object value) {
        Object before = numeric ? Long.valueOf(number) : other;
        if (value instanceof Long boxed) {
            set(boxed);
        } else {
            numeric = false;
            other = value;
        }
        return before;
    }

    @Override
    public boolean isNumber() {
        return numeric;
    }

    @Override
    public long number(Machine machine) {
        return numeric ? number : Values.number(value(machine));
    }

    @Override
    public Object value(Machine machine) {
        if (numeric) {
            return number;
        }
        if (other == null) {
            throw new BadInputException("'" + name + "' has no value: the line that sets it has not run");
        }
        return other;
    }
}
