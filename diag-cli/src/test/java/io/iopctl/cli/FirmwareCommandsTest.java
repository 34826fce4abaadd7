package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FirmwareCommandsTest {
    private static final String HEX = ":02000004F020EA\n:03001000ABCDEF86\n:00000001FF\n";

    @TempDir
    Path folder;

    private Iopctl iopctl;
    private Path image;

    @BeforeEach
    void setUp() {
        iopctl = new Iopctl(folder).withBoard("");
        image = iopctl.write("app.hex", HEX);
    }

    @Test
    void anImageIsDescribedAndConvertedWithoutABoard() {
        Path raw = folder.resolve("app.bin");

        JsonNode info = iopctl.run("image info --json", image).exits(0).json();
        iopctl.run("image convert", image, raw).exits(0);

        assertThat(info.get("format").asText()).isEqualTo("ihex");
        assertThat(info.get("entry").isNull()).isTrue();
        assertThat(info.at("/segments/0/address").asText()).isEqualTo("0xF0200010");
        assertThat(info.at("/segments/0/sha256").asText())
                .isEqualTo(Tools.run("sha256sum", raw).split(" ")[0]);
        assertThat(folder.resolve("board")).doesNotExist();
    }

    @Test
    void aDamagedImageIsRefusedBeforeTheBoardIsOpened() {
        Path damaged = iopctl.write("bad.hex", HEX.replace("AB", "AC"));

        for (String command : List.of("flash write", "flash verify", "firmware update", "firmware load")) {
            iopctl.run(command, damaged).fails(2, "bad.hex:2: bad checksum");
        }
        assertThat(folder.resolve("board")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"flash=intel16", "flash=amd16,layout=8k", "flash=amd8,bus=pcix,layout=2m"})
    void aWriteIsPlannedMadeVerifiedAndUndone(String keys) {
        iopctl.withBoard(keys).run("pbi set 0 --size 256K").exits(0);
        String where = " --offset 0x1FFFF --boot-region";

        JsonNode plan = iopctl.run("flash write --dry-run --json" + where, image)
                .exits(0)
                .json();
        iopctl.run("flash verify --offset 0x1FFFF", image).exits(1);
        Iopctl.Result written = iopctl.run("flash write --json" + where, image).exits(0);

        assertThat(written.err()).isEmpty();
        assertThat(written.json().get("blocks")).hasSize(2).isEqualTo(plan.get("blocks"));
        assertThat(Path.of(written.json().get("backup").asText())).startsWith(folder.resolve(".local/state/iopctl"));
        assertThat(iopctl.run("peek flash:0x20000 -w 16").text()).contains("0xEFCD");
        assertThat(iopctl.run("dump flash:0x20000 4 -w 8").text()).containsIgnoringCase("CD EF");
        iopctl.run("flash verify --offset 0x1FFFF", image).exits(0);
        iopctl.run("flash restore").fails(3, "--boot-region");
        iopctl.run("flash restore --boot-region").exits(0);
        iopctl.run("flash verify --offset 0x1FFFF", image).exits(1);
    }

    @Test
    void anUpdateThatWasCutOffIsFinishedByTheSameCommand() {
        String board = "emu:dir=" + folder.resolve("board");
        iopctl.run("pbi set 0 --size 4M").exits(0);
        Path copy = folder.resolve("copy.bin");

        iopctl.run("firmware update -d " + board + ",fault=power-cut:21", image).fails(3, "same command again");
        Iopctl.Result finished =
                iopctl.run("firmware update --handshake", image).exits(0);
        iopctl.run("flash read --offset 0x200010 --length 3", copy).exits(0);

        assertThat(finished.err()).contains("finishing");
        assertThat(finished.out()).contains("its firmware answers");
        assertThat(copy).hasBinaryContent(HexFormat.of().parseHex("ABCDEF"));
    }

    @Test
    void whatIsUnsafeOrImpossibleIsRefused() {
        iopctl.run("flash write --offset 0x1FFFFF", image).fails(3, "--boot-region");
        iopctl.run("flash write --offset 0x7FFFFE", image).fails(2, "past the end");
        iopctl.run("flash write --read-only", image).fails(3, "read-only");
        iopctl.run("flash write -d emu:firmware=off", image).fails(2, "--offset");
        iopctl.run("flash write -d emu:fault=flash-locked:16", image).fails(3, "block 16 at 0x200000 is locked");
        iopctl.run("flash erase --offset 2M").fails(2, "--length");
        iopctl.run("poke flash:0 0x98").fails(2, "-w 16");
        iopctl.run("pbi set 0 --size 3M").fails(2, "power of two");
        iopctl.run("pbi set 0 --address-wait 5").fails(2, "[4, 8, 12, 16, 20]");
        iopctl.run("pbi set 1 --base 0xF0000000 --size 4K").fails(2, "overlap");
    }

    @Test
    void anImageIsLoadedIntoUnwrittenSram() {
        iopctl.withBoard("firmware=off");

        Iopctl.Result run = iopctl.run("firmware load --offset 0x101", image).exits(0);

        assertThat(run.err()).isEmpty();
        assertThat(iopctl.run("peek sram:0x100").text()).contains("0xEFCDAB00");
        iopctl.run("firmware load --offset 0x100 -d emu:fault=sram-stuck:0x100:0:0", image)
                .fails(3, "0xAA instead of 0xAB");
    }

    @Test
    void aCoreIsHeldAndReleasedAlone() {
        iopctl.run("core hold 1").exits(0);
        assertThat(iopctl.run("core --json").elements())
                .map(core -> core.get("held").asBoolean())
                .containsExactly(false, true);

        iopctl.run("core release").exits(0);
        assertThat(iopctl.run("core").text()).doesNotContain("held");
    }

    @Test
    void onHardwareEvenAQueryAsksFirstAndTheCoresNeedAnOverlay() {
        String withAnotherSubsystem = iopctl.run("config dump").text().replace("34 12 38 41", "05 90 00 01");
        iopctl.with("IOPCTL_DEVICE", "dump:" + iopctl.write("card.txt", withAnotherSubsystem));

        iopctl.run("flash info").fails(3, "can crash a core", "--yes");
        iopctl.run("flash write --dry-run", image).fails(3, "Even a dry run", "--yes");
        iopctl.answering("n\n").run("firmware update", image).fails(3, "Go ahead?", "nothing was changed");
        iopctl.run("core hold 0").fails(3, "CORE_HOLD_LEVEL value (p773)", "regs gaps atue");
    }

    @Test
    void theRomIsChecked() {
        assertThat(iopctl.run("rom").text()).contains("8086:3310", "is sound");
    }

    @ParameterizedTest
    @CsvSource({
        "flash-stuck:0x300005:3:0, flash-stuck",
        "flash-stuck:0x300005:3:1, flash-stuck",
        "flash-locked:24, flash-locked",
        "flash-vpp, flash-vpp"
    })
    void theSelfTestLocatesAFlashFault(String fault, String kind) {
        JsonNode diagnosis = iopctl.run("selftest --full --only flash --flash-block 24 --json -d emu:fault=" + fault)
                .exits(1)
                .json()
                .at("/tests/2/diagnosis");

        assertThat(diagnosis.get("kind").asText()).isEqualTo(kind);
        if (kind.equals("flash-stuck")) {
            assertThat(diagnosis.get("address").asText() + " " + diagnosis.get("bit"))
                    .isEqualTo("0x300005 3");
        }
    }

    @Test
    void theSelfTestLeavesTheScratchBlockAsItWas() {
        iopctl.run("poke -w 16 flash:0x200010 0x40").exits(0);
        iopctl.run("poke -w 16 flash:0x200010 0x1234").exits(0);

        assertThat(iopctl.run("selftest --full --only flash.scratch --flash-block 16")
                        .text())
                .contains("PASS");
        assertThat(iopctl.run("peek flash:0x200010 -w 16").text()).contains("0x1234");
    }
}
