package io.iopctl.firmware.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BinutilsAgreementTest {
    private static final String SOURCE = """
            .section .text,"ax"
            .globl start
            start: .ascii "code"
            .section .data,"aw"
            .ascii "data"
            .section .bss
            .space 64
            """;
    private static final String SCRIPT = """
            ENTRY(start)
            SECTIONS {
              .text 0xF0200100 : { *(.text) }
              .data 0xFFE00000 : AT(0xF0200200) { *(.data) }
              .bss : { *(.bss) }
            }
            """;

    @TempDir
    Path folder;

    static LongStream seeds() {
        return LongStream.range(0, 12).map(index -> index * 0x9E37_79B9_7F4A_7C15L);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void objcopyReadsWhatWeWriteAndWeReadWhatItWrites(long seed) throws Exception {
        Image image = Images.random(seed);
        for (ImageFormat format : List.of(ImageFormat.IHEX, ImageFormat.SREC)) {
            Files.write(folder.resolve("ours"), format.encode(image, (byte) 0));
            for (String target : List.of("ihex", "srec", "elf32-little", "elf32-big")) {
                Images.run(folder, "objcopy -I " + format.label() + " -O " + target + " ours theirs");

                Image theirs = ImageFile.read(folder.resolve("theirs")).image();
                assertThat(theirs.segments()).as(target).isEqualTo(image.segments());
                assertThat(theirs.entry()).as(target).isEqualTo(image.entry());
            }
            Images.run(folder, "objcopy -I " + format.label() + " -O binary --gap-fill 0xFF ours flat");
            assertThat(folder.resolve("flat")).hasBinaryContent(ImageFormat.RAW.encode(image, (byte) 0xFF));
        }
    }

    @Test
    void aLinkedProgramLandsAtItsLoadAddressesWithoutItsBss() throws Exception {
        Image image = ImageFile.read(link()).image();
        Images.run(folder, "objcopy -O srec program theirs");

        assertThat(Images.describe(image)).isEqualTo("0xF0200100=636f6465 0xF0200200=64617461");
        assertThat(image.segments())
                .isEqualTo(ImageFile.read(folder.resolve("theirs")).image().segments());
        assertThat(image.entry()).hasValue(0xF020_0100L);
    }

    @Test
    void aProgramWithoutSectionsGivesItsSegments() throws Exception {
        byte[] program = Files.readAllBytes(link());
        int sectionCount = 48;
        program[sectionCount] = 0;

        assertThat(Images.describe(Images.parse(program).image())).endsWith("636f6465 0xF0200200=64617461");
    }

    @Test
    void aProgramThatIsCutShortOrNot32BitIsRefused() throws Exception {
        byte[] program = Files.readAllBytes(link());
        for (int length : new int[] {4, 51, 60, program.length / 2, program.length - 1}) {
            assertThatThrownBy(() -> Images.parse(Arrays.copyOf(program, length)))
                    .hasMessageContaining("cut short");
        }
        program[4] = 2;
        assertThatThrownBy(() -> Images.parse(program)).hasMessageContaining("not 32-bit");
    }

    private Path link() throws Exception {
        assumeTrue(System.getProperty("os.arch").equals("amd64"), "the host's linker must make 32-bit x86 programs");
        Files.writeString(folder.resolve("program.s"), SOURCE);
        Files.writeString(folder.resolve("program.ld"), SCRIPT);
        Images.run(folder, "as --32 -o program.o program.s");
        Images.run(folder, "ld -m elf_i386 -T program.ld -o program program.o");
        return folder.resolve("program");
    }
}
