package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitCommandsTest {
    @TempDir
    Path folder;

    private Iopctl iopctl;

    @BeforeEach
    void setUp() {
        iopctl = new Iopctl(folder).withBoard("");
    }

    @Test
    void anAddressTranslatesEitherWay() {
        assertThat(iopctl.run("atu translate bar2:0x200010").text()).contains("bus:0xFFE00010 (SRAM + 0x10)");
        assertThat(iopctl.run("atu translate bus:0xFF000020").text()).startsWith("pci:0x80000020 (bar0:0x20)");
        iopctl.run("atu translate bus:0x1000").fails(1, "no enabled window");
        assertThat(iopctl.run("atu map").text()).contains("Messaging Unit", "PMMR", "SRAM");
    }

    @ParameterizedTest
    @ValueSource(strings = {"bus=pcie", "bus=pcix,layout=8k"})
    void anOutboundWindowTranslatesAsTheManualWorksItOut(String keys) {
        iopctl.withBoard(keys);
        iopctl.run("atu set out1 --pci 0x1_0000_0000 --enable on").exits(0);
        iopctl.run("atu outbound on").exits(0);

        assertThat(iopctl.run("peek OUMWTVR1").text()).isEqualTo("0x00000001");
        assertThat(iopctl.run("peek OUMBAR1").text()).isEqualTo("0x80000002");
        assertThat(iopctl.run("atu translate bus:0x2_1234_5678").text()).startsWith("pci:0x112345678 ");
    }

    @Test
    void aSwappingWindowReversesEachDword() {
        iopctl.run("poke sram:0x40 0x11223344").exits(0);
        iopctl.run("atu set in2 --target 0xFF800000 --swap on").exits(0);

        assertThat(iopctl.run("peek IATVR2").text()).isEqualTo("0xFF800001");
        assertThat(iopctl.run("peek bar4:0x600040").text()).isEqualTo("0x44332211");
        assertThat(iopctl.run("peek sram:0x40").text()).isEqualTo("0x11223344");
    }

    @Test
    void theFourthPciXWindowIsProgrammedOverTheInternalBus() {
        iopctl.withBoard("bus=pcix");
        iopctl.run("atu set in3 --pci 0x80000000 --size 1M --target 0xFFE00000")
                .fails(2, "would overlap inbound window 0");
        iopctl.run("atu set in3 --pci 0x90000000 --size 1M --target 0xFFE00000 --enable on")
                .exits(0);

        assertThat(iopctl.run("peek IALR3").text()).isEqualTo("0xFFF00000");
        assertThat(iopctl.run("atu translate 0x90001234").text()).contains("bus:0xFFE01234");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "in1 --target 0xFFE00000          | 2 | aligned to its size of 4 MiB",
                "in1 --size 3M                    | 2 | power of two",
                "in1 --size 1K                    | 2 | from 4 KiB",
                "in1 --target 0x10_0000_0000      | 2 | not on the internal bus",
                "in3 --size 4K                    | 2 | no inbound window 3",
                "in0 --size 16K                   | 3 | past the 8 KiB",
                "out0 --internal 0 --enable on    | 2 | would overlap the",
                "out0 --pci 0x1000                | 2 | aligned",
                "io --internal 0xFFE00000         | 2 | would overlap the SRAM",
                "in1                              | 2 | say what to change"
            })
    void aBadWindowIsRefusedBeforeAnyWrite(String arguments, int exit, String message) {
        String before = iopctl.run("atu").text();

        iopctl.run("atu set " + arguments).fails(exit, message);

        assertThat(iopctl.run("atu").text()).isEqualTo(before);
    }

    @Test
    void mailboxesAndDoorbellsReachTheFirmware() {
        iopctl.run("mu send 1 0xCAFE").exits(0);
        assertThat(iopctl.run("mu receive 1").text()).isEqualTo("0x0000CAFE");
        iopctl.run("mu receive 1").fails(1, "none came");

        iopctl.run("mu ring 0b101").exits(0);
        assertThat(iopctl.run("irq wait").text()).isEqualTo("DOORBELL 0x00000005 vector 2");
        iopctl.run("irq wait -t 5ms").fails(1, "0 of 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"queues=on", "queues=off", "queues=off,layout=8k", "layout=8k,windows=locked"})
    void queuesWorkWhicheverKindTheBoardHas(String keys) {
        iopctl.withBoard(keys);
        iopctl.run("mu queue post 7").exits(0);
        iopctl.run("mu queue give 8").exits(0);

        assertThat(iopctl.run("mu queue receive").text()).isEqualTo("0x00000007");
        assertThat(iopctl.run("mu queue take").text()).isEqualTo("0x00000008");
        assertThat(iopctl.run("mu queue take").exits(1).err()).doesNotContain("emulator:");
    }

    @Test
    void absentQueuePortsAreNeverTouched() {
        Iopctl.Result run = iopctl.run("-d emu:queues=off peek OQP");

        assertThat(run.fails(3, "hardware queues").err()).doesNotContain("emulator:");
    }

    @Test
    void aResetRequestWritesThreeToHostOffset0x38() {
        assertThat(iopctl.run("mu reset --dry-run").text()).isEqualTo("would write 0x00000003 to bar0:0x38");
    }

    @Test
    void theMsixTableIsProgrammedAndMasked() {
        iopctl.run("msix set 3 0x1_FEE0_0000 0x41").exits(0);
        iopctl.run("msix unmask 3").exits(0);

        assertThat(iopctl.run("dump bar0:0x1030 16").text()).startsWith("1030: FEE00000 00000001 00000041 00000000");
        assertThat(iopctl.run("msix --json")
                        .json()
                        .get("entries")
                        .get(3)
                        .get("masked")
                        .asBoolean())
                .isFalse();
        iopctl.run("msix mask 8").fails(2, "0 to 7");
        iopctl.run("-d emu:layout=8k msix").fails(3, "no MSI-X");
        assertThat(iopctl.run("-d emu:msix-id=0x0D msix").text()).contains("8 vectors");
    }

    @ParameterizedTest
    @CsvSource({"bringup,--pio,--pio", "bringup,'',--pio", "8k,--pio,''", "8k,'',''"})
    void anUnalignedFileSurvivesTheSram(String layout, String writing, String reading) throws IOException {
        byte[] data = new byte[70_001];
        new Random(1).nextBytes(data);
        Path in = Files.write(folder.resolve("in.bin"), data);
        Path out = folder.resolve("out.bin");
        iopctl.withBoard("layout=" + layout);

        assertThat(iopctl.run("sram write 0x20003", in, writing).exits(0).err()).isEmpty();
        iopctl.run("sram read 0x20002 70003", out, reading).exits(0);

        assertThat(Files.readAllBytes(out))
                .isEqualTo(ByteBuffer.allocate(70_003).put(1, data).array());
    }

    @Test
    void sdmaSwapsOnlyWhenAsked() {
        iopctl.run("sdma write 0x100", iopctl.write("text", "abcdefgh")).exits(0);

        assertThat(iopctl.run("sdma read 0x100 8").text()).endsWith("|abcdefgh|");
        assertThat(iopctl.run("sdma read 0x100 8 --swap").text()).endsWith("|dcbahgfe|");
        iopctl.run("sdma read 0x101 8").fails(2, "multiples of 4");
    }

    @Test
    void aFailedReadLeavesTheOldFileAlone() throws IOException {
        Path file = iopctl.write("kept.bin", "old");

        iopctl.run("-d emu:fault=sdma-hang:l2h sram read 0 4K", file).fails(3, "l2h", "did not finish");

        assertThat(file).hasContent("old");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactlyInAnyOrder(file, iopctl.sysfs());
        }
    }
}
