package io.iopctl.firmware.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.iopctl.internal.text.Hex;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionRomTest {
    @Test
    void theChainIsFollowedToItsLastImage() {
        OptionRom rom = OptionRom.parse(twoImages());

        assertThat(rom.problems()).isEmpty();
        assertThat(rom.entries())
                .map(entry ->
                        entry.offset() + " " + entry.ids() + " " + Hex.of(entry.classCode()) + " " + entry.codeName())
                .containsExactly("0 8086:3310 0x10400 x86 BIOS", "512 8086:3310 0x10400 EFI");
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0, at 0x0 is missing",
        "100, 1, at 0x0 has a bad checksum",
        "2, 2, claims 1024 of its 512",
        "0x220, 0, at 0x200 has no PCI data structure",
        "0x230, 0, claims 0 bytes",
        "0x230, 2, claims 1024 bytes",
        "0x235, 0, at 0x400 is missing"
    })
    void damageIsNamed(int offset, byte value, String problem) {
        byte[] content = twoImages();
        content[offset] = value;

        assertThat(OptionRom.parse(content).problems())
                .singleElement()
                .asString()
                .contains(problem);
    }

    @Test
    void qemusNetworkRomIsSound() {
        Path file = Path.of("/usr/share/qemu/efi-e1000.rom");
        Path installed = Files.exists(file) ? file : Path.of("/usr/lib/ipxe/qemu/efi-e1000.rom");
        assumeTrue(Files.exists(installed) || System.getenv("CI") != null, "ipxe-qemu is not installed");

        OptionRom rom = OptionRom.in(ImageFile.read(installed).image()).orElseThrow();

        assertThat(rom.problems()).isEmpty();
        assertThat(rom.entries())
                .map(entry -> entry.ids() + " " + entry.codeName())
                .containsExactly("8086:100e x86 BIOS", "8086:100e EFI");
    }

    private static byte[] twoImages() {
        ByteBuffer rom = ByteBuffer.allocate(1024);
        for (int at : new int[] {0, 512}) {
            rom.put(at, HexFormat.of().parseHex("55AA01")).put(at + 0x18, (byte) 0x20);
            String codeAndLast = at == 0 ? "0000" : "0380";
            rom.put(at + 0x20, HexFormat.of().parseHex("5043495286801033000018000000040101000000" + codeAndLast));
        }
        return rom.put(511, (byte) -IntStream.range(0, 511).map(rom::get).sum()).array();
    }
}
