package io.iopctl.emulator.internal.setup;

import java.util.List;

/**
 * One injected fault.
 *
 * @param arguments in the order of the kind's syntax; numbers in decimal, names in capitals
 */
public record Fault(FaultKind kind, List<String> arguments) {
    public int number(int index) {
        return Integer.parseInt(arguments.get(index));
    }

    public String name(int index) {
        return arguments.get(index);
    }
}
