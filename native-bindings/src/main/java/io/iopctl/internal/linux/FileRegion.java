package io.iopctl.internal.linux;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Struct;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.util.function.IntSupplier;

/**
 * A region through pread and pwrite, one call for each access.
 *
 * @param start where the region begins in the file
 */
public record FileRegion(String name, Descriptor file, long start, long size, Attempt attempt) implements Region {
    @Override
    public long read(long offset, Width width) {
        checkAccess(offset, width);
        byte[] bytes = new byte[width.bytes()];
        transfer(width, () -> file.readAt(start + offset, bytes));
        return Struct.get(bytes, 0, bytes.length);
    }

    @Override
    public void write(long offset, Width width, long value) {
        checkAccess(offset, width);
        width.checkFits(value);
        byte[] bytes = new byte[width.bytes()];
        Struct.set(bytes, 0, bytes.length, value);
        transfer(width, () -> file.writeAt(start + offset, bytes));
    }

    @Override
    public void checkAccess(long offset, Width width) {
        // Some kernels would split it in two without saying so.
        refuse64Bits(name, width);
        Region.super.checkAccess(offset, width);
    }

    public static void refuse64Bits(String region, Width width) {
        if (width == Width.QWORD) {
            throw new BadInputException(region + " takes at most 32 bits at once: make two 32-bit accesses");
        }
    }

    private void transfer(Width width, IntSupplier call) {
        int count = attempt.get(call::getAsInt);
        if (count != width.bytes()) {
            throw attempt.failure("the kernel moved " + count + " of " + width.bytes() + " bytes");
        }
    }
}
