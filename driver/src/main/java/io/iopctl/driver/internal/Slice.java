package io.iopctl.driver.internal;

import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import org.jspecify.annotations.Nullable;

/** A part of another region, with offsets of its own. */
public record Slice(String name, Region parent, long base, long size) implements Region, Shortcut.Source {
    @Override
    public long read(long offset, Width width) {
        checkAccess(offset, width);
        return parent.read(base + offset, width);
    }

    @Override
    public void write(long offset, Width width, long value) {
        checkAccess(offset, width);
        parent.write(base + offset, width, value);
    }

    @Override
    public void readAll(long offset, Width width, long[] values) {
        Ranges.check(this, offset, (long) values.length * width.bytes());
        parent.readAll(base + offset, width, values);
    }

    @Override
    public @Nullable Shortcut shortcutTo(long offset) {
        return Shortcut.through(parent, base + offset);
    }
}
