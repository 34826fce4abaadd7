package io.iopctl.pci.dump;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.BadInputException;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.pci.testing.ImitationSysfs;
import io.iopctl.pci.testing.PciFunctionContract;
import java.lang.reflect.Proxy;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DumpFileTest {
    private static final String DUMP = """
            0000:03:00.0 0104: 8086:3380
            00: 86 80 80 33 06 00 00 00 01 00 04 01 00 00 00 00
            10: 0c 00 00 fe 00 00 00 00 00 00 00 00 00 00 00 00
            20: 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00
            30: 00 00 00 00 00 00 00 00 00 00 00 00 0b 01 00 00

            """;

    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicTest> keepsTheContract() {
        return PciFunctionContract.of(() -> read(DUMP).get(0)).readOnly().tests();
    }

    static Stream<byte[]> savedForms() {
        Stream<String> texts = Stream.of(
                DUMP.strip(),
                DUMP.replace("\n", " \r\n"),
                DUMP.replace("\n", "\n\n"),
                DUMP.replace(' ', '\u00A0'),
                DUMP.toUpperCase(Locale.ROOT).indent(4),
                DUMP.replaceAll("(?m)^", "> > "),
                DUMP.replace("0000:03", "03").replace("3380\n", "3380\n\tControl: I/O- Mem+\n"),
                "$ lspci\n00:00.0 Host bridge\n03:00.0 RAID\n$ lspci -x\n" + DUMP + "03:00.0 is the one.\n",
                "\u001B[01;31m\u001B[K" + DUMP.replace(".0", ".0\u001B[m"),
                DUMP + DUMP);
        return Stream.concat(
                texts.map(text -> text.getBytes(StandardCharsets.UTF_8)),
                Stream.of("UTF-8", "UTF-16LE").map(name -> ("\uFEFF" + DUMP).getBytes(Charset.forName(name))));
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void readsADumpHoweverItWasSaved(byte[] saved) {
        List<PciFunction> functions = read("dump", saved);

        assertThat(functions).hasSize(1);
        assertThat(functions.get(0).name()).isEqualTo("dump:" + folder + "/dump@0000:03:00.0");
        assertThat(DumpFile.format(functions.get(0), Set.of())).isEqualTo(DUMP);
    }

    @Test
    void refusesDamageWithItsLine() {
        assertRefused(DUMP.replace("0c", "0g"), "dump:3: '0g' is not a byte");
        assertRefused(DUMP.replace("fe 00", "fe\n00"), "dump:3: the row has 4 bytes");
        assertRefused(DUMP.replace("20:", "2O:"), "dump:5: found row 30 where row 20 belongs");
        assertRefused(DUMP.substring(0, DUMP.indexOf("30:")), "dump:1: 0000:03:00.0 has 48 bytes");
        assertRefused(DUMP + "04:00.0 Next\n", "dump:7: 0000:04:00.0 has 0 bytes");
        assertRefused(DUMP.substring(DUMP.indexOf('\n')), "dump:2: a hex row comes before any address");
        assertRefused(DUMP + DUMP.replace("fe", "fd"), "dump:7: 0000:03:00.0 is here twice");
        assertRefused("03:00.0 " + "x".repeat(56), "save it with `lspci -xxxx`");
        assertRefused("", "no rows");
        assertRefused("\0".repeat(100), "not 100");
    }

    @Test
    void aRawFileTakesItsAddressFromItsFolder() {
        PciFunction named = read("0000:05:00.1/config", ImitationSysfs.config()).get(0);

        assertThat(named.address()).hasToString("0000:05:00.1");
        assertThat(named.config().read32(0x60)).isEqualTo(0x0007_0011);
        assertThat(read("config", ImitationSysfs.config()).get(0).address()).hasToString("0000:00:00.0");
    }

    @Test
    void skippedDwordsAreNeverRead() {
        PciFunction saved = read(DUMP).get(0);
        List<Long> reads = new ArrayList<>();
        Region watched = new Region() {
            @Override
            public String name() {
                return "cfg";
            }

            @Override
            public long size() {
                return 64;
            }

            @Override
            public long read(long offset, Width width) {
                assertThat(width).isEqualTo(Width.DWORD);
                reads.add(offset);
                return saved.config().read(offset, width);
            }

            @Override
            public void write(long offset, Width width, long value) {
                throw new AssertionError("a dump wrote");
            }
        };
        PciFunction function = (PciFunction) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {PciFunction.class},
                (proxy, method, arguments) -> method.getName().equals("config") ? watched : method.invoke(saved));

        assertThat(DumpFile.format(function, Set.of(0x10))).isEqualTo(DUMP.replace("0c 00 00 fe", "ff ff ff ff"));
        assertThat(reads).hasSize(15).doesNotHaveDuplicates().doesNotContain(0x10L);
    }

    private void assertRefused(String text, String message) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    private List<PciFunction> read(String text) {
        return read("dump", text.getBytes(StandardCharsets.UTF_8));
    }

    private List<PciFunction> read(String name, byte[] bytes) {
        ImitationSysfs.write(folder.resolve(name), bytes);
        return DumpFile.read(folder.resolve(name));
    }
}
