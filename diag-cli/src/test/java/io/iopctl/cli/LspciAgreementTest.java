package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LspciAgreementTest {
    private static final Pattern CAPABILITY =
            Pattern.compile("\tCapabilities: \\[([0-9a-f]+)(?: v\\d+)?] (?!<chain).*");

    @TempDir
    Path folder;

    @Test
    void infoFindsTheFunctionsAndCapabilitiesThatLspciFinds() throws IOException {
        for (Path sample : Tools.samples("lspci")) {
            assertThat(ours(sample)).as(sample.toString()).isNotEmpty().isEqualTo(lspci(sample));
        }
    }

    @Test
    void noOtherChipIsTakenForA4138xx() throws IOException {
        for (Path sample : Tools.samples("lspci")) {
            assertThat(new Iopctl(folder)
                            .run("list --json -d", "dump:" + sample)
                            .elements())
                    .noneMatch(function -> function.get("recognised").asBoolean());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "layout=bringup | MSI-X: Enable- Count=8 ; Vector table: BAR=0 offset=00001000 ; Width x8 ;"
                        + " Advanced Error Reporting",
                "layout=8k      | [98] Power Management version 2 ; [a0] MSI: Enable- Count=1/2 Maskable- 64bit+"
                        + " ; [d0] Express (v1) Endpoint",
                "bus=pcix       | [d0] PCI-X non-bridge device ; [e8] CompactPCI hot-swap"
            })
    void lspciDecodesTheEmulatorsDump(String keys, String expected) {
        Iopctl iopctl = new Iopctl(folder);
        Iopctl.Result dump = iopctl.run("config dump -d emu:" + keys);
        Path file = iopctl.write("board.txt", dump.exits(0).out());

        assertThat(dump.err()).isEmpty();
        assertThat(Tools.run("lspci", "-F", file, "-vvv")).contains(expected.split(" ; "));
        assertThat(ours(file)).isEqualTo(lspci(file));
    }

    private Map<String, List<Integer>> ours(Path dump) {
        Map<String, List<Integer>> functions = new TreeMap<>();
        for (JsonNode function : new Iopctl(folder)
                .run("info --json -d", "dump:" + dump)
                .exits(0)
                .elements()) {
            String ids = function.get("vendor").asText().substring(2) + ":"
                    + function.get("device").asText().substring(2);
            functions.put(
                    function.get("address").asText() + " " + ids.toLowerCase(Locale.ROOT),
                    Iopctl.elements(function.get("capabilities")).stream()
                            .map(each -> Integer.decode(each.get("offset").asText()))
                            .toList());
        }
        return functions;
    }

    private static Map<String, List<Integer>> lspci(Path dump) {
        Map<String, List<Integer>> functions = new TreeMap<>();
        List<Integer> offsets = new ArrayList<>();
        for (String line : Tools.run("lspci", "-F", dump, "-vDn").lines().toList()) {
            Matcher capability = CAPABILITY.matcher(line);
            if (capability.matches()) {
                offsets.add(Integer.parseInt(capability.group(1), 16));
            } else if (!line.isEmpty() && !line.startsWith("\t")) {
                offsets = new ArrayList<>();
                functions.put(line.split(" ")[0] + " " + line.split(" ")[2], offsets);
            }
        }
        return functions;
    }
}
