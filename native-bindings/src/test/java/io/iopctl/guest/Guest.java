package io.iopctl.guest;

import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Width;
import io.iopctl.pci.sysfs.Sysfs;
import io.iopctl.pci.testing.PciFunctionContract;
import io.iopctl.pci.vfio.Vfio;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** For the programs that {@code scripts/guest-test} runs. They write to devices, so they run nowhere else. */
final class Guest {
    static final Sysfs SYSFS = guestSysfs();

    // The slots that the scenarios use.
    static final PciAddress EDU = PciAddress.parse("00:04.0");
    static final PciAddress E1000E = PciAddress.parse("00:05.0");
    static final PciAddress IVSHMEM = PciAddress.parse("00:06.0");
    static final PciAddress WITH_NEIGHBOUR = PciAddress.parse("00:07.1");

    static final int COMMAND = 4;
    static final int BUS_MASTER = 4;

    interface Check {
        void run() throws Exception;
    }

    private Guest() {}

    /** Prints the line that the scripts count. */
    static void check(String name, Check check) {
        try {
            check.run();
            System.out.println("ok " + name);
        } catch (Exception | AssertionError e) {
            System.out.println("FAIL " + name);
            e.printStackTrace(System.out);
        }
    }

    static void contract(String subject, PciFunctionContract contract) {
        check(subject + " keeps the contract", () -> contract.checks().values().forEach(Runnable::run));
    }

    static PciFunction vfio(PciAddress address) {
        return Vfio.open(SYSFS, address);
    }

    static void startBusMaster(PciFunction function) {
        function.config().write(COMMAND, Width.WORD, function.config().read(COMMAND, Width.WORD) | BUS_MASTER);
    }

    private static Sysfs guestSysfs() {
        try {
            if (!Files.readString(Path.of("/proc/cmdline")).contains("iopctl.guest")) {
                throw new IllegalStateException("this runs only inside scripts/guest-test");
            }
            return Sysfs.system();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
