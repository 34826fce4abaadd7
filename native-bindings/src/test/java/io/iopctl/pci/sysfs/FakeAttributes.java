package io.iopctl.pci.sysfs;

import static io.iopctl.pci.testing.ImitationSysfs.BOARD;

import io.iopctl.internal.os.Binding;
import io.iopctl.internal.os.Errno;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.testing.FakeKernel;
import io.iopctl.pci.testing.ImitationSysfs;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Makes the attributes of an imitation act as the kernel's do. */
final class FakeAttributes extends FakeKernel {
    private static final int O_TRUNC = 0x200;

    final ImitationSysfs files;
    final List<String> writes = new ArrayList<>();
    final Set<String> refusingDrivers = new HashSet<>();

    FakeAttributes(Binding binding, Path root) {
        super(binding);
        files = new ImitationSysfs(root).add(BOARD);
    }

    /** A new one each time, as another process would have. */
    Sysfs sysfs() {
        return new Sysfs(host(files.root()));
    }

    @Override
    public int open(byte[] path, int flags) {
        return super.open(path, flags & ~O_TRUNC);
    }

    @Override
    protected long store(int fd, byte[] buffer, long offset) {
        Path file = openFiles.get(fd);
        String folder = file.getParent().getFileName().toString();
        String line = new String(buffer, StandardCharsets.UTF_8).strip();
        switch (nameOf(fd)) {
            case "bind" -> {
                if (refusingDrivers.contains(folder)) {
                    return -Errno.EINVAL.number();
                }
                files.bind(PciAddress.parse(line), folder);
            }
            case "unbind" ->
                files.file(PciAddress.parse(line), "driver").toFile().delete();
            case "driver_override" -> ImitationSysfs.write(file, line.isEmpty() ? "(null)\n" : line + "\n");
            case "rom", "enable", "reset" -> {}
            default -> {
                return super.store(fd, buffer, offset);
            }
        }
        writes.add(new AttributeWrite(file, line).toString());
        return buffer.length;
    }
}
