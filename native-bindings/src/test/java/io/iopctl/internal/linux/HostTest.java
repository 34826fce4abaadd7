package io.iopctl.internal.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HostTest {
    @Test
    void theRunDirectoryDependsOnTheUserUnlessOneIsChosen() {
        Map<String, String> session = Map.of("XDG_RUNTIME_DIR", "/run/user/7");

        assertThat(Host.runBase(session::get, 0)).hasToString("/run/iopctl");
        assertThat(Host.runBase(session::get, 7)).hasToString("/run/user/7/iopctl");
        assertThat(Host.runBase(name -> "", 7)).isEqualTo(Path.of(System.getProperty("java.io.tmpdir"), "iopctl-7"));
        assertThat(Host.runBase(Map.of("IOPCTL_RUN_DIR", "/x")::get, 0)).hasToString("/x");
    }
}
