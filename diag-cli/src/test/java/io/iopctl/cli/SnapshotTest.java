package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotTest {
    @TempDir
    Path folder;

    private Iopctl iopctl;
    private Path good;

    @BeforeEach
    void setUp() {
        iopctl = new Iopctl(folder).withBoard("");
        good = folder.resolve("good.json");
        assertThat(iopctl.run("snapshot", good).exits(0).err()).isEmpty();
    }

    @Test
    void takingOneChangesNothing() {
        iopctl.run("mu queue post 5").exits(0);
        iopctl.run("snapshot", good).exits(0);

        assertThat(iopctl.run("diff", good).text()).startsWith("0 of ");
        assertThat(iopctl.run("mu queue receive").text()).isEqualTo("0x00000005");
    }

    @Test
    void theGoodBoardAgainstTheBadOneByField() {
        Path bad = folder.resolve("bad.json");
        iopctl.run("-d emu:fault=link-width:2 snapshot", bad).exits(0);

        assertThat(iopctl.run("diff", good, bad).exits(1).out())
                .contains("atue.PE_LSTS 0x0081 -> 0x0021", "WIDTH 8 -> 2", "1 of ");
        assertThat(iopctl.run("-d emu:fault=link-width:2 diff --json", good)
                        .exits(1)
                        .json()
                        .get("changes")
                        .get(0)
                        .get("fields")
                        .toString())
                .isEqualTo("[{\"name\":\"WIDTH\",\"before\":\"0x8\",\"after\":\"0x2\"}]");
    }

    @Test
    void itNeverBorrowsAWindow() throws IOException {
        Path trace = folder.resolve("trace");

        JsonNode snapshot =
                iopctl.run("-d emu:layout=8k snapshot --trace", trace).exits(0).json();

        assertThat(snapshot.get("format").asInt()).isEqualTo(1);
        assertThat(snapshot.get("registers").has("mu.OISR")).isTrue();
        assertThat(snapshot.get("registers").has("gpio.GPOE")).isFalse();
        assertThat(Files.readString(trace)).doesNotContain("write");
    }

    @Test
    void aBoardThatDoesNotDecodeCanStillBeCompared() {
        iopctl.run("poke COMMAND.MEMORY_ENABLE 0").exits(0);

        assertThat(iopctl.run("diff", good).exits(1).out())
                .contains("MEMORY_ENABLE 1 -> 0", "could be read only in the first: mu");
    }

    @Test
    void aSavedAgainFileReadsTheSameAndADamagedOneIsNamed() throws IOException {
        String text = Files.readString(good);
        Path other =
                Files.writeString(folder.resolve("other.json"), text.replace("\n", "\r\n"), StandardCharsets.UTF_16);
        iopctl.run("diff", good, other).exits(0);

        iopctl.run("diff", good, Files.writeString(other, text.substring(0, 400)))
                .fails(2, "other.json:", "damaged");
        iopctl.run("diff", good, Files.writeString(other, text.replace("\"format\": 1", "\"format\": 2")))
                .fails(2, "format 2");
        iopctl.run("diff", good, Files.writeString(other, "{}")).fails(2, "is no snapshot");
    }

    @Test
    void watchShowsEachChangeOnceWithItsFields() {
        Iopctl.Result run = iopctl.piping("mu ring 4\nwatch OISR ODR.SOFTWARE -i 1us -n 5000\n")
                .run("-d emu:timing=real shell");

        assertThat(run.text()
                        .lines()
                        .map(line -> line.replaceFirst("^\\d\\d:\\d\\d:\\d\\d\\.\\d{3} +", "")
                                .replaceAll(" +", " ")))
                .containsExactlyInAnyOrder(
                        "OISR 0x00000000",
                        "ODR.SOFTWARE 0x0",
                        "OISR 0x00000004 DOORBELL 0 -> 1",
                        "ODR.SOFTWARE 0x4 SOFTWARE 0 -> 4");
        iopctl.run("watch OQP -n 1").fails(3, "has an effect");
    }
}
