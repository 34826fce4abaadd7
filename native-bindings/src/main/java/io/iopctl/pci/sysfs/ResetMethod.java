package io.iopctl.pci.sysfs;

import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.linux.Attempt;
import io.iopctl.internal.linux.DeviceFolder;
import io.iopctl.internal.os.Errno;
import java.util.function.Supplier;

/** The {@code reset_method} file: the ways of resetting a function that the kernel tries, in order. */
final class ResetMethod {
    private static final String FILE = "reset_method";

    private final DeviceFolder folder;

    ResetMethod(DeviceFolder folder) {
        this.folder = folder;
    }

    <T> T whileBus(Supplier<T> action) {
        String before = folder.attribute(FILE)
                .orElseThrow(() -> new UnavailableException(folder.address() + ": cannot reset its bus: the kernel"
                        + " knows no way to reset this function, or is too old to offer a choice (no " + FILE + ")"));
        choose("bus");
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(() -> choose(before));
            return action.get();
        }
    }

    private void choose(String methods) {
        new Attempt(folder.address(), "choose the reset method '" + methods + "'")
                .needingRoot()
                .on(Errno.EINVAL, "a bus is reset only for a function that is alone behind a bridge")
                .run(() -> new AttributeWrite(folder.file(FILE), methods).perform(folder.kernel()));
    }
}
