package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.PciAddress;
import io.iopctl.pci.testing.ImitationSysfs;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On a folder that imitates sysfs, with a card that looks real. */
class SafetyRulesTest {
    private static final PciAddress CARD = ImitationSysfs.BOARD;

    private Iopctl iopctl;
    private ImitationSysfs sysfs;

    @BeforeEach
    void setUp(@TempDir Path folder) {
        iopctl = new Iopctl(folder);
        sysfs = new ImitationSysfs(iopctl.sysfs()).add(CARD);
        ImitationSysfs.write(sysfs.file(CARD, "config"), adaptecCard());
    }

    /** An ID that other silicon has too, the shipping cards' capabilities, and 8 KiB onto the Messaging Unit. */
    private static byte[] adaptecCard() {
        return ByteBuffer.allocate(256)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(0x00, 0x0285_9005)
                .putInt(0x04, 0x0010_0002)
                .putInt(0x08, 0x0104_0009)
                .putInt(0x34, 0x98)
                .putInt(0x40, 0xFFFF_E000)
                .putInt(0x44, 0xFF00_0000)
                .putInt(0x98, 0x0002_A001)
                .putInt(0xA0, 0x0082_D005)
                .putInt(0xD0, 0x0001_0010)
                .array();
    }

    @Test
    void theOnlyBoardIsTheDefaultAndTheEmulatorNeverIs(@TempDir Path empty) {
        sysfs.add(PciAddress.parse("04:00.0"));

        assertThat(iopctl.run("info").text()).contains("0000:03:00.0", "recognised by its capability layout");
        assertThat(iopctl.run("list --json").elements()).hasSize(1);
        assertThat(iopctl.run("list --all --json").elements()).hasSize(2);
        new Iopctl(empty).run("selftest").fails(3, "no 4138xx board was found");
    }

    @Test
    void chipCommandsNeedARecognisedChipAndGenericOnesDoNot() {
        sysfs.add(PciAddress.parse("04:00.0"));

        iopctl.run("-d 04:00.0 peek OISR").fails(3, "not recognised", "--assume-4138xx");
        assertThat(iopctl.run("-d 04:00.0 peek COMMAND").text()).isEqualTo("0x0002");
        assertThat(iopctl.run("-d 04:00.0 peek bar0:0x30").text()).isEqualTo("0x00000000");
        assertThat(iopctl.run("-d 04:00.0 peek IALR0 --assume-4138xx").text()).isEqualTo("0x00000000");
    }

    @Test
    void aBoundDriverBlocksWritesAndBorrowingUnlessForced() {
        sysfs.bind(CARD, "aacraid");

        assertThat(iopctl.run("peek OISR").text()).isEqualTo("0x00000000");
        iopctl.run("poke IMR0 1").fails(3, "aacraid", "--force");
        iopctl.run("peek GPOE").fails(3, "borrowing one is a write", "aacraid");
        iopctl.run("poke IMR0 0x77 --force").exits(0);
        assertThat(iopctl.run("peek bar0:0x10").text()).isEqualTo("0x00000077");
    }

    @Test
    void readOnlyAndDryRunChangeNothing() {
        iopctl.run("poke IMR0 1 --read-only").fails(3, "read-only");
        iopctl.run("peek bar0:0x44 --read-only").fails(3, "read-only");
        iopctl.run("-d vfio:03:00.0 peek OISR --read-only").fails(3, "VFIO resets the board");
        assertThat(iopctl.run("poke IMR0 1 --dry-run").text()).isEqualTo("would write 0x00000001 to bar0:0x10");
        assertThat(iopctl.run("poke GPOD 8 --dry-run").text())
                .containsSubsequence("0xFFD82000 to cfg:0x44", "0x00000008 to bar0:0x488", "0xFF000000 to cfg:0x44");

        assertThat(sysfs.file(CARD, "config")).hasBinaryContent(adaptecCard());
        assertThat(sysfs.file(CARD, "resource0")).hasBinaryContent(new byte[8192]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"selftest --full", "fill bar0:0x10 8 1", "mu reset", "atu set in0 --swap on"})
    void aDestructiveStepAsksFirst(String command) {
        iopctl.run(command).fails(3, "--yes");
        iopctl.answering("n\n").run(command).fails(3, "Go ahead?", "nothing was changed");

        assertThat(sysfs.file(CARD, "config")).hasBinaryContent(adaptecCard());
        assertThat(sysfs.file(CARD, "resource0")).hasBinaryContent(new byte[8192]);
    }

    @Test
    void yesGoesAhead() {
        iopctl.run("fill bar0:0x10 4 5 --yes").exits(0);
        iopctl.answering("y\n").run("fill bar0:0x14 4 6").exits(0);

        assertThat(iopctl.run("peek bar0:0x10 -w 64").text()).isEqualTo("0x0000000600000005");
    }

    @Test
    void takingACardFromItsDriverAsksFirst() {
        sysfs.bind(CARD, "aacraid").load("vfio-pci").group(CARD, 7);

        iopctl.run("bind vfio").fails(3, "aacraid", "--yes");
        assertThat(iopctl.run("bind vfio --dry-run").text()).contains("driver_override");
    }

    @Test
    void theStandInIsRefusedOnRealHardware() {
        Path standIn =
                iopctl.write("stand-in.regs", iopctl.run("emulator stand-in").text());

        iopctl.run("peek OISR --regs", standIn).fails(3, "made up for the emulator");
    }

    @Test
    void anUnknownFactMeansNoAccess() {
        iopctl.run("peek L2H_BCR").fails(3, "L2H_BCR offset (p449)", "regs gaps sdma");
        iopctl.run("sdma read 0 64").fails(3, "VFIO", "L2H_CSR.CHGO", "regs gaps sdma");
        iopctl.run("peek IMIPR0").fails(3, "cannot reach");

        assertThat(sysfs.file(CARD, "config")).hasBinaryContent(adaptecCard());
    }
}
