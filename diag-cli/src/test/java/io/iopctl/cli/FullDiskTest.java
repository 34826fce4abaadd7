package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code /dev/full} and {@code ulimit -f} stand in for a full disk, as neither needs root. */
class FullDiskTest {
    private static final String EARLIER = "an earlier file";

    @TempDir
    Path folder;

    private Iopctl iopctl;

    @BeforeEach
    void setUp() {
        iopctl = new Iopctl(folder).withBoard("layout=8k,flash=amd16");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "selftest --only pci --junit",
                "selftest --only pci --csv",
                "selftest --only pci --html",
                "selftest --only pci --json-file",
                "snapshot",
                "support-bundle",
                "flash read --length 16",
                "sram read 0 16",
                "rom",
                "poke IMR1 1 --trace"
            })
    void aFileThatTakesNothingIsAnErrorThatNamesIt(String line) {
        Iopctl.Result run = iopctl.run(line + " /dev/full -d emu").exits(3);

        assertThat(run.out() + run.err())
                .containsPattern("cannot write (the trace )?/dev/full")
                .doesNotContain("internal error");
    }

    @Test
    void withNoRoomAtAllEveryEarlierFileStays() throws IOException {
        List<String> lines = Stream.of("selftest --html", "snapshot", "flash read --length 16", "info --trace")
                .map(line -> line + " FILE -d emu")
                .toList();
        Path file = iopctl.write("reports/earlier", EARLIER);

        List<String> said = runLimited(0, lines);

        assertThat(said)
                .allSatisfy(text -> assertThat(text).startsWith("exit 3").contains("cannot write", file.toString()));
        assertThat(file).hasContent(EARLIER);
        assertThat(file.getParent().toFile().list()).containsExactly("earlier");
    }

    @Test
    void whenRoomRunsOutTheBoardLosesNothing() throws IOException {
        iopctl.run("pbi set 0 --size 128K").exits(0);
        iopctl.run("flash write --boot-region --offset 64K", iopctl.write("reports/earlier", EARLIER))
                .exits(0);
        Path backups = folder.resolve(".local/state/iopctl/flash");

        List<String> said =
                runLimited(32, List.of("flash erase --all --boot-region", "fill sram:0 64K 1 --trace FILE"));

        assertThat(said.get(0)).startsWith("exit 3").contains("cannot save a backup in " + backups);
        assertThat(backups.toFile().list()).containsExactly("000001");
        assertThat(said.get(1)).startsWith("exit 3").contains("cannot write the trace");
        assertThat(iopctl.run("peek cfg:0x44").text())
                .as("the borrowed window is back")
                .isEqualTo("0xFF000000");
        iopctl.run("flash verify --offset 64K", iopctl.write("image", EARLIER)).exits(0);

        long logged = Files.readAllLines(folder.resolve("reports/earlier")).stream()
                .filter(line -> line.matches(".* write bar0:.* # sram:.*"))
                .count();
        assertThat(logged).isPositive();
        assertThat(iopctl.run("peek sram:" + 4 * (logged + 1)).text())
                .as("no write without its line")
                .isEqualTo("0x00000000");
    }

    /** Returns the exit code and the output of each line. */
    private List<String> runLimited(int kibibytes, List<String> lines) {
        List<String> command =
                new ArrayList<>(List.of("bash", "-c", "ulimit -f " + kibibytes + " && exec \"$@\"", "-"));
        command.addAll(Child.command());
        command.set(command.size() - 1, Limited.class.getName());
        command.add(command.indexOf("-cp"), "-Diopctl.root=" + Iopctl.ROOT);
        command.add(folder.toString());
        command.addAll(lines);
        List<String> said = List.of(Tools.run(command.toArray()).split("\f"));
        assertThat(said).hasSameSizeAs(lines);
        return said;
    }

    /** Runs several lines, to share one JVM's start among them. */
    static final class Limited {
        public static void main(String[] arguments) {
            Path folder = Path.of(arguments[0]);
            Iopctl iopctl = new Iopctl(folder).withBoard("");
            for (String line : List.of(arguments).subList(1, arguments.length)) {
                Iopctl.Result run = iopctl.run(
                        "",
                        Stream.of(line.split(" "))
                                .map(word -> word.equals("FILE") ? folder.resolve("reports/earlier") : word)
                                .toArray());
                System.out.print("exit " + run.exit() + "\n" + run.out() + run.err() + "\f");
            }
        }
    }
}
