package io.iopctl.cli.command.register;

import io.iopctl.driver.Target;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Width;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The width of an access to an address. */
final class WidthOption {
    @Option(
            names = {"-w", "--width"},
            paramLabel = "BITS",
            description = "8, 16, 32 or 64. Default: 32, or the register's own.")
    private @Nullable Width given;

    boolean isGiven() {
        return given != null;
    }

    /** Checks the choice against the target, before any device is opened. */
    Width of(Target target) {
        if (target instanceof Target.Named named) {
            if (given != null && given.bits() != named.register().width()) {
                throw new BadInputException(named.register().name() + " is "
                        + named.register().width() + " bits wide; for another width, give its address instead");
            }
            return Width.DWORD;
        }
        Width width = given != null ? given : Width.DWORD;
        if (((Target.Address) target).offset() % width.bytes() != 0) {
            throw new BadInputException(target + " is not aligned for a " + width.bits() + "-bit access: use a multiple"
                    + " of " + width.bytes() + ", or a narrower width with -w");
        }
        return width;
    }

    /** Refuses a value that the target cannot hold. */
    void checkFits(Target target, long value) {
        if (!(target instanceof Target.Named named)) {
            of(target).checkFits(value);
        } else if (named.field().isPresent()) {
            named.register().field(named.field().get()).place(value);
        } else if ((value & ~named.register().mask()) != 0) {
            throw new BadInputException(
                    Hex.of(value) + " does not fit in the " + named.register().width() + " bits of " + named);
        }
    }
}
