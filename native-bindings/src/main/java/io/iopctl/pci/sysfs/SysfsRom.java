package io.iopctl.pci.sysfs;

import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.linux.Attempt;
import io.iopctl.internal.linux.ConfigHeader;
import io.iopctl.internal.linux.DeviceFolder;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Errno;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.nio.file.Files;

/** Reads the {@code rom} file, and leaves the function as it was. */
record SysfsRom(String device, DeviceFolder folder, Region config) {
    byte[] read() {
        if (!Files.exists(folder.file("rom"))) {
            throw new UnavailableException(device + " has no expansion ROM");
        }
        Attempt attempt = new Attempt(device, "read the expansion ROM")
                .needingRoot()
                .on(Errno.EINVAL, "another program switched the rom file off; try again")
                .on(Errno.EIO, "it holds no valid image, or memory decode is off; check the Command register");
        try (Cleanup cleanup = new Cleanup()) {
            // In an imitation the file is the image itself, which these switches would overwrite.
            if (!folder.host().imitation()) {
                enableMemoryDecode(cleanup);
                write(attempt, "rom", "1");
                cleanup.add(() -> write(attempt, "rom", "0"));
            }
            return attempt.get(() -> {
                try (Descriptor rom = folder.kernel().openReadOnly(folder.file("rom"))) {
                    return rom.readRange(0, rom.attributes().size());
                }
            });
        }
    }

    /** Only when it is off: taking the enable count back to zero also clears bus master. */
    private void enableMemoryDecode(Cleanup cleanup) {
        long command = config.read(ConfigHeader.COMMAND, Width.WORD);
        if ((command & ConfigHeader.COMMAND_MEMORY) != 0) {
            return;
        }
        Attempt attempt = new Attempt(device, "enable the function to read its ROM")
                .needingRoot()
                .on(Errno.EBUSY, "a driver is bound; release it with `iopctl bind none`")
                .on(Errno.EIO, "its enable count is zero already, so another program changed it; try again")
                .on(Errno.EPERM, "that needs CAP_SYS_ADMIN; run as root");
        write(attempt, "enable", "1");
        cleanup.add(() -> config.write(ConfigHeader.COMMAND, Width.WORD, command));
        cleanup.add(() -> write(attempt, "enable", "0"));
    }

    private void write(Attempt attempt, String attribute, String line) {
        attempt.run(() -> new AttributeWrite(folder.file(attribute), line).perform(folder.kernel()));
    }
}
