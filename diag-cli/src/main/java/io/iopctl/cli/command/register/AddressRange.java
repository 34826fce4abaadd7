package io.iopctl.cli.command.register;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.driver.Board;
import io.iopctl.driver.Target;
import io.iopctl.driver.internal.Ranges;
import io.iopctl.error.BadInputException;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;

/** A run of whole accesses that starts at an address. */
record AddressRange(Target.Address start, long length, Width width) {
    static AddressRange parse(Target target, long length, WidthOption widthOption) {
        if (!(target instanceof Target.Address start)) {
            throw new BadInputException(
                    "a range starts at an address such as sram:0x100, not at the register " + target);
        }
        Width width = widthOption.of(start);
        if (length <= 0 || length % width.bytes() != 0) {
            throw new BadInputException("the length must be a positive multiple of " + width.bytes() + " bytes, not "
                    + Long.toUnsignedString(length));
        }
        return new AddressRange(start, length, width);
    }

    /** The region that holds the whole range. */
    Region regionOn(Board board) {
        // Reaching the SRAM may borrow a window, which a bad range must not cost.
        if (start.region().equals("sram")) {
            Ranges.check("sram", Subcommand.recognised(board).sram().size(), start.offset(), length);
        }
        Region region = board.at(start, width).region();
        Ranges.check(region, start.offset(), length);
        return region;
    }
}
