package io.iopctl.pci.sysfs;

import io.iopctl.internal.linux.Attempt;
import io.iopctl.internal.linux.DeviceFolder;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.VpdStore;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/** The {@code vpd} file. The kernel makes the handshake, and ends the file where the tags say that the data ends. */
final class SysfsVpd implements VpdStore {
    private final DeviceFolder folder;

    private SysfsVpd(DeviceFolder folder) {
        this.folder = folder;
    }

    static Optional<VpdStore> of(DeviceFolder folder) {
        return Files.exists(folder.file("vpd")) ? Optional.of(new SysfsVpd(folder)) : Optional.empty();
    }

    @Override
    public byte[] read(int offset) {
        return attempt("read", offset, () -> {
            try (Descriptor file = folder.kernel().openReadOnly(folder.file("vpd"))) {
                byte[] dword = new byte[Integer.BYTES];
                return Arrays.copyOf(dword, file.readAt(offset, dword));
            }
        });
    }

    @Override
    public void write(int offset, byte[] dword) {
        attempt("write", offset, () -> {
            try (Descriptor file = folder.kernel().openReadWrite(folder.file("vpd"))) {
                return file.writeAt(offset, dword);
            }
        });
    }

    private <T> T attempt(String verb, int offset, Supplier<T> action) {
        Attempt attempt = new Attempt(folder.address(), verb + " VPD at " + Hex.of(offset))
                .needingRoot()
                .on(
                        Errno.ENODEV,
                        "the kernel found it blank or silent, and gave up on it; --direct goes round the kernel."
                                + " Once it is mended, remove and rescan the function")
                .on(Errno.EINVAL, "that is past the end that the kernel found; --direct goes round the kernel")
                .on(Errno.ETIMEDOUT, "the function did not answer; check that its firmware runs");
        return attempt.get(action);
    }
}
