package io.iopctl.cli.script;

import io.iopctl.driver.Board;
import io.iopctl.driver.Location;
import io.iopctl.driver.Target;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Space;
import org.jspecify.annotations.Nullable;

/** A register, field or address in a script. It is looked up once for each board. */
final class Reference implements Expression.Numeric {
    private final String name;
    private final @Nullable Expression offset;
    private @Nullable Board board;
    private @Nullable Location location;
    private long locatedOffset;
    private boolean seesWindows;

    /** With an offset, the name is that of an address space. */
    Reference(String name, @Nullable Expression offset) {
        this.name = name;
        this.offset = offset;
    }

    @Override
    public long number(Machine machine) {
        return machine.read(locate(machine));
    }

    Location locate(Machine machine) {
        long wanted = offset == null ? 0 : offset.number(machine);
        Board current = machine.session().board();
        if (location == null || !current.equals(board) || wanted != locatedOffset) {
            Target target = offset == null ? machine.session().target(name) : new Target.Address(name, wanted);
            location = current.at(target, Width.DWORD);
            board = current;
            locatedOffset = wanted;
            seesWindows = target instanceof Target.Named named
                    ? named.register().space() == Space.CONFIG
                    : name.equals("cfg") || name.startsWith("bar");
        } else if (seesWindows) {
            // An access since the last one may have borrowed the window that this one goes through, or shows.
            current.returnWindow();
        }
        return location;
    }
}
