package io.iopctl.cli.script;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@code def}: its parameters, the variables that are its own, and its lines. */
final class Definition {
    final List<Variable> locals = new ArrayList<>();
    final Step.Block body = new Step.Block();
    final String name;
    final int parameters;

    Definition(String name, List<String> parameterNames) {
        this.name = name;
        parameterNames.stream().map(Variable::new).forEach(locals::add);
        parameters = locals.size();
    }

    /** A recursive call uses the same variables, so their values are put aside for as long as it runs. */
    Optional<Object> call(List<Expression> arguments, Machine machine) {
        List<Object> values = new ArrayList<>();
        for (Expression argument : arguments) {
            values.add(argument.value(machine));
        }
        List<@Nullable Object> outer = new ArrayList<>();
        for (int i = 0; i < locals.size(); i++) {
            outer.add(locals.get(i).replace(i < parameters ? values.get(i) : null));
        }
        try {
            return machine.call(name, body);
        } finally {
            for (int i = 0; i < locals.size(); i++) {
                locals.get(i).replace(outer.get(i));
            }
        }
    }
}
