package io.iopctl.pci.sysfs;

import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Kernel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** A line to write to a sysfs attribute. It goes through the seam, because Java's files hide errno. */
record AttributeWrite(Path file, String line) {
    void perform(Kernel kernel) {
        try (Descriptor attribute = kernel.openToReplace(file)) {
            attribute.writeAt(0, (line + "\n").getBytes(StandardCharsets.UTF_8));
        }
    }

    /** As one would type it. */
    @Override
    public String toString() {
        return "echo " + (line.isEmpty() ? "" : line + " ") + "> " + file;
    }
}
