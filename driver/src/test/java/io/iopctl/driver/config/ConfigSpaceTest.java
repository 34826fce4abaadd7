package io.iopctl.driver.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.Bar;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigSpaceTest {
    private final ByteBuffer bytes = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);

    /** Sun's card: backward pointers, and MSI-X under the ID that the manual prints. */
    @BeforeEach
    void sunCard() {
        bytes.putInt(0x00, 0x0285_9005)
                .putInt(0x04, 0x0010_0006)
                .putInt(0x08, 0x0104_0009)
                .putInt(0x10, 0xDF20_0004)
                .putInt(0x14, 1)
                .putInt(0x2C, 0x0286_108E)
                .putInt(0x34, 0x98)
                .putInt(0x98, 0x0202_B001)
                .putInt(0xB0, 0x0007_A00D)
                .putInt(0xB4, 0x1000)
                .putInt(0xB8, 0x1800)
                .putInt(0xA0, 0x0083_D005)
                .putInt(0xD0, 0x0001_9010)
                .putInt(0xD4, 2)
                .putInt(0xD8, 0x2810)
                .putInt(0xDC, 0x81)
                .putInt(0xE0, 0x0041_0000)
                .putInt(0x90, 0x0003)
                .putInt(0x100, 0x0001_0001);
    }

    private ConfigSpace config(int size) {
        return new ConfigSpace(new Region() {
            @Override
            public String name() {
                return "cfg";
            }

            @Override
            public long size() {
                return size;
            }

            @Override
            public long read(long offset, Width width) {
                checkAccess(offset, width);
                return (bytes.getInt((int) offset & -4) >>> (8 * (offset & 3))) & width.allOnes();
            }

            @Override
            public void write(long offset, Width width, long value) {
                throw new AssertionError("decoding must not write");
            }
        });
    }

    private List<Integer> offsets(int size) {
        return config(size).capabilities().entries().stream()
                .map(Capability::offset)
                .toList();
    }

    @Test
    void decodesAShippingCard() {
        ConfigSpace config = config(4096);

        assertThat(offsets(4096)).containsExactly(0x98, 0xB0, 0xA0, 0xD0, 0x90, 0x100);
        assertThat(config.header()).isEqualTo(new Header(0x9005, 0x0285, 9, 0x010400, 0, 0x108E, 0x0286, 6, 0x10, 0));
        assertThat(config.baseAddresses()).containsExactly(new Bar(0, Bar.Kind.MEMORY64, false, 0x1_DF20_0000L, 0));
        assertThat(config.powerManagement()).contains(new PowerManagement(2, "D0", true, false, false));
        assertThat(config.msi()).contains(new Msi(true, 2, 1, true, false));
        assertThat(config.msix()).contains(new Msix(0xB0, false, false, 8, 0, 0x1000, 0, 0x1800));
        assertThat(config.express())
                .contains(new Express(1, "endpoint", false, 512, 128, 512, 8, 4, "2.5 GT/s", "2.5 GT/s"));
        assertThat(Chip.recognise(config))
                .contains(new Chip(HostInterface.PCI_EXPRESS, Chip.Evidence.CAPABILITY_LAYOUT, false));
    }

    @Test
    void theSameIdOnOtherSiliconIsNotRecognisedAndItsId0x0DIsNoMsix() {
        bytes.put(0x34, (byte) 0xC0)
                .putInt(0xC0, 0xB001)
                .putInt(0xB0, 0xE00D)
                .putInt(0xE0, 0x0008_0007)
                .putInt(0xE4, 0x0003_0000);

        assertThat(Chip.recognise(config(256))).isEmpty();
        assertThat(config(256).msix()).isEmpty();
        assertThat(config(256).pciX()).contains(new PciX(true, 133, 2048));
    }

    @Test
    void aKnownIdIsEnoughWhereTheCapabilitiesCannotBeRead() {
        bytes.putInt(0, 0x1680_17D3);

        assertThat(Chip.recognise(config(64)).map(Chip::evidence)).contains(Chip.Evidence.KNOWN_ID);
        assertThat(config(64).capabilities().notes()).singleElement().asString().contains("past the 64 bytes");
        assertThat(offsets(256)).hasSize(5);
    }

    @ParameterizedTest
    @CsvSource({
        "0x90,0x9803,loops back to 0x98",
        "0x90,0x1003,where no capability can be",
        "0x90,0xFFFF,broken at 0x90",
        "0x100,0x10010001,loops back to 0x100"
    })
    void aBrokenListEndsWithANote(int offset, int value, String note) {
        bytes.putInt(offset, value);

        assertThat(offsets(4096)).startsWith(0x98, 0xB0, 0xA0, 0xD0).doesNotHaveDuplicates();
        assertThat(config(4096).capabilities().notes())
                .singleElement()
                .asString()
                .contains(note);
    }

    @Property(tries = 200, seed = "4138")
    void noContentsMakeDecodingFailOrLoop(@ForAll long seed) {
        Random random = new Random(seed);
        random.nextBytes(bytes.array());
        IntStream.range(16, 64)
                .forEach(slot -> bytes.put(4 * slot, (byte)
                        List.of(1, 5, 7, 0x10, 0x11).get(random.nextInt(5)).intValue()));
        int size = List.of(64, 256, 4096).get(random.nextInt(3));
        ConfigSpace config = config(size);

        Stream.of(
                        config.powerManagement(),
                        config.msi(),
                        config.msix(),
                        config.express(),
                        config.pciX(),
                        Chip.recognise(config))
                .forEach(decoded -> assertThat(decoded).isNotNull());
        assertThat(config.baseAddresses()).hasSizeLessThanOrEqualTo(6);
        assertThat(offsets(size)).doesNotHaveDuplicates().allMatch(offset -> offset >= 0x40 && offset < size);
    }
}
