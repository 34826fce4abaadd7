package io.iopctl.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.pci.Width;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FlashTest extends BoardTest {
    private static final int BLOCK = 0x20_0000;

    private Width width;
    private boolean intel;
    private int stride;

    private void openFlash(String part, String options) {
        open("flash=" + part + "," + options);
        width = part.endsWith("16") ? Width.WORD : Width.BYTE;
        intel = part.startsWith("intel");
        stride = part.equals("amd8") ? 1 : 2;
    }

    private void put(int offset, int... values) {
        for (int value : values) {
            board.bar(4).write(offset, width, value);
        }
    }

    private int get(int offset) {
        return (int) board.bar(4).read(offset, width);
    }

    private void unlocked(int offset, int command) {
        put(0x555 * stride, 0xAA);
        put(0x2AA * stride, 0x55);
        put(offset, command);
    }

    private void program(int offset, int value) {
        if (intel) {
            put(offset, 0x40, value);
        } else {
            unlocked(0x555 * stride, 0xA0);
            put(offset, value);
        }
    }

    private void erase(int offset) {
        if (intel) {
            put(offset, 0x20, 0xD0);
        } else {
            unlocked(0x555 * stride, 0x80);
            unlocked(offset, 0x30);
        }
    }

    private int arrayByte(int offset) {
        put(0, intel ? 0xFF : 0xF0);
        return (int) board.bar(4).read(offset, Width.BYTE);
    }

    private String query(int first, int count) {
        put(0x55 * stride, 0x98);
        return String.join(
                " ",
                IntStream.range(first, first + count)
                        .mapToObj(n -> "%02x".formatted(get(n * stride)))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({
        "intel16, F00001DD, 01, 17 02 00 05 00 01 3f 00 00 02 00 00 00 00",
        "intel8,  F00001DC, 01, 17 02 00 05 00 01 3f 00 00 02 00 00 00 00",
        "amd16,   F00001DD, 02, 17 02 00 05 00 02 07 00 20 00 7e 00 00 01",
        "amd8,    F00001DC, 02, 17 00 00 00 00 01 7f 00 00 01 00 00 00 00"
    })
    void answersAQueryBehindRedBootsWindow(String part, String window, String commandSet, String geometry) {
        openFlash(part, "");
        assertThat(pmmr(0x1588)).isEqualTo(Integer.parseUnsignedInt(window, 16));
        assertThat(pmmr(0x158C)).isEqualTo(0xFF800000);
        assertThat(query(0x10, 4)).isEqualTo("51 52 59 " + commandSet);
        assertThat(query(0x27, 14)).isEqualTo(geometry);
        assertThat(arrayByte(0x20)).isEqualTo(0xFF);
    }

    @ParameterizedTest
    @ValueSource(strings = {"intel16", "intel8", "amd16", "amd8"})
    void programmingClearsBitsAndOnlyAnEraseSetsThem(String part) {
        openFlash(part, "");
        program(BLOCK - 2, 0x11);
        program(BLOCK, 0x3C);
        program(BLOCK, 0x0F);
        board.reset();
        assertThat(arrayByte(BLOCK)).isEqualTo(0x0C);
        erase(BLOCK + 0x100);
        assertThat(List.of(arrayByte(BLOCK - 2), arrayByte(BLOCK))).containsExactly(0x11, 0xFF);
        assertThat(List.of(board.flashCounts().programs(), board.flashCounts().erases()))
                .containsExactly(3L, 1L);
    }

    @Test
    void aBootBlockIsErasedAlone() {
        openFlash("amd16", "");
        program(0x1FFE, 1);
        program(0x2000, 2);
        program(0x4000, 3);
        erase(0x3000);
        assertThat(List.of(get(0x1FFE), get(0x2000), get(0x4000))).containsExactly(1, 0xFFFF, 3);
    }

    @Test
    void aWriteOfTheWrongWidthIsLost() {
        openFlash("intel16", "");
        board.bar(4).write32(0, 0x98);
        board.bar(4).write(0, Width.BYTE, 0x98);
        assertViolations(Violation.Kind.BAD_WIDTH, Violation.Kind.BAD_WIDTH);
        assertThat(board.bar(4).read(0x20, Width.QWORD)).isEqualTo(-1);
    }

    @Test
    void withoutFirmwareTheFlashIsAtZeroUntilItIsMoved() {
        openFlash("intel16", "firmware=off");
        assertThat(pmmr(0x1588)).isEqualTo(0x1DD);
        get(0);
        assertViolations(Violation.Kind.UNCLAIMED_ADDRESS);
        pmmr(0x1588, 0xF00001DD);
        assertThat(query(0x10, 1)).isEqualTo("51");
    }

    @Test
    void anIntelBufferTakesItsTypicalTime() {
        openFlash("intel16", "timing=real");
        assertThat(query(0x20, 1)).isEqualTo("08");
        put(BLOCK, 0xE8);
        assertThat(get(BLOCK)).isEqualTo(0x80);
        put(BLOCK, 1, 0x2211);
        put(BLOCK + 2, 0x4433, 0xD0);
        clock.pause(255_999);
        assertThat(get(BLOCK)).isZero();
        put(BLOCK, 0x20);
        assertViolations(Violation.Kind.BUSY);
        clock.pause(1);
        assertThat(get(BLOCK)).isEqualTo(0x80);
        put(0, 0xFF);
        assertThat(board.bar(4).read32(BLOCK)).isEqualTo(0x44332211);
        assertThat(board.flashCounts().busyTime()).isEqualTo(Duration.ofNanos(256_000));
    }

    @Test
    void anAmdPartTogglesWhileItErases() {
        openFlash("amd16", "timing=real");
        erase(BLOCK);
        assertThat(get(BLOCK) ^ get(BLOCK)).isEqualTo(0x44);
        assertThat(get(0) ^ get(0)).isEqualTo(0x40);
        assertThat(get(BLOCK) & 0xA8).isEqualTo(0x08);
        clock.pause(512_000_000);
        assertThat(get(BLOCK)).isEqualTo(0xFFFF);
    }

    @Test
    void anAmdBufferMayNotLeaveItsPage() {
        openFlash("amd16", "");
        unlocked(BLOCK, 0x25);
        put(BLOCK, 1);
        put(BLOCK + 30, 0x1234);
        put(BLOCK + 32, 0x5678, 0xF0);
        assertThat(get(BLOCK) & 0xFF22).isEqualTo(0x02);
        unlocked(0xAAA, 0xF0);
        unlocked(BLOCK, 0x25);
        put(BLOCK, 0, 0x1234, 0x29);
        assertThat(List.of(get(BLOCK), get(BLOCK + 30))).containsExactly(0x1234, 0xFFFF);
    }

    @ParameterizedTest
    @CsvSource({"intel16, 1", "intel8, 0"})
    void aLockHoldsUntilItIsCleared(String part, int otherStaysLocked) {
        openFlash(part, "");
        put(0, 0x60, 0x01);
        put(BLOCK, 0x60, 0x01);
        program(BLOCK, 0);
        assertThat(get(BLOCK)).isEqualTo(0x92);
        put(BLOCK, 0x50, 0x60, 0xD0, 0x90);
        assertThat(List.of(get(0), get(4), get(BLOCK + 4))).containsExactly(0x89, otherStaysLocked, 0);
    }

    @ParameterizedTest
    @CsvSource({
        "intel16, flash-vpp, 0xFF, 0xA8",
        "intel8, flash-locked:16, 0xFF, 0xA2",
        "amd16, flash-vpp, 0xA0, 0x20",
        "amd8, flash-locked:32, 0xFF, 0xFF"
    })
    void aFaultStopsEraseAndProgram(String part, String fault, int mask, int status) {
        openFlash(part, "fault=" + fault);
        erase(BLOCK);
        assertThat(get(BLOCK) & mask).isEqualTo(status);
        arrayByte(0);
        program(BLOCK, 0);
        assertThat(arrayByte(BLOCK)).isEqualTo(0xFF);
    }

    @Test
    void aStuckBitShowsInTheData() {
        openFlash("intel16", "fault=flash-stuck:0x101:3:0");
        assertThat(board.bar(4).read32(0x100)).isEqualTo(0xFFFFF7FF);
    }

    @ParameterizedTest
    @CsvSource({"flash-locked:64, blocks 0 to 63", "flash-stuck:0x7FFFFF:8:0, past the end", "flash-vpp:1, 0 arguments"
    })
    void aFaultThatCannotHappenIsRefused(String fault, String reason) {
        assertThatThrownBy(() -> open("fault=" + fault)).hasMessageContaining(reason);
    }

    @Test
    void aPowerCutDamagesTheBlockAndTheNextRunStartsAfresh(@TempDir Path folder) {
        openFlash("intel16", "fault=power-cut:4,dir=" + folder);
        pmmr(0x2480, 0xFFF7);
        program(BLOCK - 2, 0x11);
        erase(BLOCK);
        assertThat(config.read32(0)).isEqualTo(-1);

        openFlash("intel16", "dir=" + folder);
        assertThat(pmmr(0x2480)).isEqualTo(0xFFFF);
        assertThat(get(BLOCK - 2)).isEqualTo(0x11);
        assertThat(board.bar(4).read32(BLOCK)).isNotEqualTo(-1);
        assertThat(get(BLOCK + 0x2_0000)).isEqualTo(0xFFFF);
    }
}
