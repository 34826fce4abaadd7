package io.iopctl.pci;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PciIdsTest {
    private static final String IDS =
            "1a00  Müller\n# comment\n\t0001  First\n\t\t0002 0002  Subsystem\n\t0003  Third\n"
                    + "1b00  Other\n\t0002  Second\nC 01  Storage\n\t04  RAID\n\t\t00  Interface";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"pci.ids", "pci.ids.gz"})
    void findsNamesUnderTheirOwnParent(String name) throws Exception {
        try (OutputStream file = Files.newOutputStream(folder.resolve(name));
                OutputStream out = name.endsWith(".gz") ? new GZIPOutputStream(file) : file) {
            out.write(IDS.getBytes(StandardCharsets.UTF_8));
        }
        PciIds ids = new PciIds(List.of(folder.resolve("absent"), folder));

        assertThat(ids.vendor(0x1A00)).contains("Müller");
        assertThat(ids.vendor(0x0001)).isEmpty();
        assertThat(ids.device(0x1A00, 3)).contains("Third");
        assertThat(ids.device(0x1A00, 2)).isEmpty();
        assertThat(ids.className(0x010400)).contains("RAID");
        assertThat(ids.className(0x010000)).contains("Storage");
    }

    @Test
    void knowsNothingWithoutAFile() {
        assertThat(new PciIds(List.of(folder)).device(0x8086, 1)).isEmpty();
    }
}
