package io.iopctl.guest;

import static io.iopctl.guest.Guest.E1000E;
import static io.iopctl.guest.Guest.EDU;
import static io.iopctl.guest.Guest.SYSFS;
import static io.iopctl.guest.Guest.check;
import static io.iopctl.guest.Guest.vfio;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Width;

/** As a user who owns only edu's group, and may lock 64 KiB. */
final class Unprivileged {
    private Unprivileged() {}

    public static void main(String[] arguments) {
        check("sysfs shows 64 bytes, and asks for root beyond them", () -> {
            try (PciFunction function = SYSFS.open(E1000E)) {
                assertThat(function.config().size()).isEqualTo(64);
                assertThat(function.config().read32(0)).isEqualTo(0x10D3_8086);
                assertThatThrownBy(() -> function.config().read32(64)).hasMessageContaining("run as root");
                assertThatThrownBy(() -> function.config().write(0x3C, Width.BYTE, 0))
                        .hasMessageContaining("run as root");
                assertThatThrownBy(() -> function.bar(0)).hasMessageContaining("run as root");
            }
        });
        check(
                "binding asks for root",
                () -> assertThatThrownBy(SYSFS.binding(E1000E)::toNone)
                        .hasMessageContainingAll("run as root", "as before"));
        check(
                "another user's group is explained",
                () -> assertThatThrownBy(() -> vfio(E1000E)).hasMessageContainingAll("chown", "EACCES"));
        check("DMA works within the memlock limit, and the limit is explained", () -> {
            try (PciFunction function = vfio(EDU)) {
                Edu.copies(function, InterruptMode.MSI);
                assertThatThrownBy(() -> function.allocateDma(1 << 20, 28))
                        .hasMessageContainingAll("needs 1032 KiB", "64 KiB is allowed", "`ulimit -l` to 1032");
            }
        });
    }
}
