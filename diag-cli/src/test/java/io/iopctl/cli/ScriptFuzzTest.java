package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Mutates the shipped plans. {@code -Diopctl.fuzz.runs=N} makes a long run of it. */
class ScriptFuzzTest {
    private static final String SYMBOLS = "( ) ${ $( } [ ] \" ' “ ” \\ # .. . : ? = == - -- , \n \r \0 é 😀";
    private static final String WORDS = "0x 1e end else if for def test return wait include sram: OISR. len( --help";
    private static final List<String> PIECES = List.of((SYMBOLS + " " + WORDS + " " + "9".repeat(20)).split(" "));

    @Test
    void anyTextIsAcceptedOrPointedOut(@TempDir Path folder) throws IOException {
        List<String> seeds = Stream.of("common", "incoming", "production", "provision", "burn-in")
                .map(name -> Scripts.read(Scripts.PLANS.resolve(name + ".iop")).replaceAll("(?m)^#.*\n", ""))
                .toList();
        Files.copy(Scripts.PLANS.resolve("common.iop"), folder.resolve("common.iop"));
        Iopctl iopctl = new Iopctl(folder);
        Random random = new Random(Long.getLong("iopctl.fuzz.seed", 1));
        Set<Integer> exits = new HashSet<>();
        for (int run = 0; run < Integer.getInteger("iopctl.fuzz.runs", 150); run++) {
            String text = mutate(seeds.get(random.nextInt(seeds.size())), random);
            Iopctl.Result result =
                    iopctl.run("check", Files.write(folder.resolve("f.iop"), text.getBytes(StandardCharsets.UTF_8)));
            exits.add(result.exit());
            assertThat(result.err()).as(text).matches("(?s)|iopctl: \\S+\\.iop:\\d+:\\d+: .*\\^\n");
        }
        assertThat(exits).containsExactlyInAnyOrder(0, 2);
    }

    private static String mutate(String seed, Random random) {
        StringBuilder text = new StringBuilder(seed);
        for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
            int at = random.nextInt(text.length());
            int from = random.nextInt(seed.length());
            text.replace(
                    at,
                    at + random.nextInt(4),
                    random.nextBoolean()
                            ? PIECES.get(random.nextInt(PIECES.size()))
                            : seed.substring(from, Math.min(seed.length(), from + random.nextInt(20))));
        }
        return text.toString();
    }
}
