package io.iopctl.pci.dump;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LspciAgreementTest {
    @Test
    void lspciSeesTheSameInEachSampleAndInOurCopyOfIt(@TempDir Path scratch) throws Exception {
        Path samples = Path.of(System.getProperty("iopctl.samples", "absent"), "lspci");
        assumeTrue(Files.isDirectory(samples), "there are no sample dumps in " + samples);
        List<Path> dumps;
        try (Stream<Path> files = Files.list(samples)) {
            dumps = files.filter(file -> !file.toString().endsWith(".md")).toList();
        }

        assertThat(dumps).isNotEmpty();
        for (Path dump : dumps) {
            String ours = DumpFile.read(dump).stream()
                    .map(function -> DumpFile.format(function, Set.of()))
                    .collect(Collectors.joining());
            Path copy = Files.writeString(scratch.resolve("copy"), ours);
            assertThat(lspci(copy)).as("%s", dump).contains("\n30: ").isEqualTo(lspci(dump));
        }
    }

    private static String lspci(Path dump) throws Exception {
        Process lspci;
        try {
            lspci = new ProcessBuilder("lspci", "-F", dump.toString(), "-Dn", "-xxxx").start();
        } catch (IOException e) {
            return abort("lspci is not installed");
        }
        String output = new String(lspci.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(lspci.waitFor()).isZero();
        return output;
    }
}
