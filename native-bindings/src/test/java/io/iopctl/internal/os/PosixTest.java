package io.iopctl.internal.os;

import io.iopctl.pci.testing.CHeaders;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PosixTest {
    @Test
    void constantsAndStructsMatchTheCLibrarysHeaders(@TempDir Path folder) throws Exception {
        CHeaders headers = new CHeaders("errno.h", "fcntl.h", "poll.h", "sys/eventfd.h", "sys/mman.h", "sys/socket.h");
        for (Errno errno : Errno.values()) {
            headers.expect(errno.name(), errno.number());
        }
        headers.expectAllOf(Posix.class, name -> name, false).check(folder);
    }
}
