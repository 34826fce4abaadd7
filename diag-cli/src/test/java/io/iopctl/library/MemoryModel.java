package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.driver.Board;
import io.iopctl.driver.atu.InboundWindow;
import io.iopctl.driver.i2c.Eeprom;
import io.iopctl.driver.i2c.EepromType;
import io.iopctl.driver.sdma.Transfer;
import io.iopctl.driver.sram.Sram;
import io.iopctl.firmware.BoardFlash;
import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.pci.Width;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Random operations on the memories, the pins and the windows that lead to them, each checked against arrays. */
final class MemoryModel {
    /** Above the hardware queues, and across two pages of the smallest window. */
    private static final int SRAM_START = 0x21C00;

    private static final int SPAN = 0x800;
    private static final int OUTPUT_PINS = 0xFF;

    private final Board board;
    private final Random random;
    private final List<InboundWindow> windows;
    private final byte[] sram = new byte[SPAN];
    private final byte[] flash = Flash.erased(SPAN);
    private final byte[] eeprom = Flash.erased(256);

    /** An undriven pin is pulled up. */
    private int pins = OUTPUT_PINS;

    MemoryModel(Board board, Random random) {
        this.board = board;
        this.random = random;
        windows = new ArrayList<>(board.atu().hostWindows());
        board.sram().initialise(SRAM_START, SPAN);
    }

    List<Runnable> operations() {
        return List.of(
                this::writeSram,
                this::readSram,
                this::accessBus,
                this::transferBothWays,
                this::changeFlash,
                this::readFlash,
                this::useEeprom,
                this::drivePins,
                this::moveWindow,
                this::checkWindows,
                board::returnWindow);
    }

    private void writeSram() {
        int at = random.nextInt(SPAN);
        byte[] data = noise(random.nextInt(SPAN - at + 1));
        board.sram().write(SRAM_START + at, data, route());
        System.arraycopy(data, 0, sram, at, data.length);
    }

    private void readSram() {
        int at = random.nextInt(SPAN);
        int end = random.nextInt(at, SPAN + 1);
        assertThat(board.sram().read(SRAM_START + at, end - at, route())).isEqualTo(Arrays.copyOfRange(sram, at, end));
    }

    private void accessBus() {
        Width width = Width.values()[random.nextInt(Width.values().length)];
        int at = random.nextInt(SPAN) & -width.bytes();
        long start = board.addresses().sram().start() + SRAM_START;
        ByteBuffer model = ByteBuffer.wrap(sram).order(ByteOrder.LITTLE_ENDIAN);
        long value = random.nextLong() & width.allOnes();
        board.bus().write(start + at, width, value);
        for (int i = 0; i < width.bytes(); i++) {
            sram[at + i] = (byte) (value >>> Byte.SIZE * i);
        }
        assertThat(board.bus().read(start + (at & -Long.BYTES), Width.QWORD))
                .isEqualTo(model.getLong(at & -Long.BYTES));
    }

    private void transferBothWays() {
        int split = Integer.BYTES * random.nextInt(1, SPAN / Integer.BYTES);
        byte[] below = new byte[split];
        byte[] above = noise(SPAN - split);
        board.sdma().run(Transfer.fromSram(SRAM_START, below), Transfer.toSram(SRAM_START + split, above));
        assertThat(below).isEqualTo(Arrays.copyOf(sram, split));
        System.arraycopy(above, 0, sram, split, above.length);
    }

    private void changeFlash() {
        Flash chip = BoardFlash.of(board).probe();
        Block block = chip.block(0);
        if (random.nextInt(4) == 0) {
            chip.erase(block);
            Arrays.fill(flash, Flash.ERASED);
        }
        byte[] present = Flash.erased(block.size());
        System.arraycopy(flash, 0, present, 0, SPAN);
        byte[] wanted = present.clone();
        for (int at = random.nextInt(SPAN), left = random.nextInt(80); at < SPAN && left > 0; at++, left--) {
            flash[at] &= (byte) random.nextInt();
            wanted[at] = flash[at];
        }
        chip.program(block, present, wanted);
    }

    private void readFlash() {
        int at = random.nextInt(SPAN);
        assertThat(BoardFlash.of(board).unprobed().read(at, SPAN - at)).isEqualTo(Arrays.copyOfRange(flash, at, SPAN));
    }

    private void useEeprom() {
        Eeprom part = new Eeprom(board.i2c(1), 0x50, EepromType.named("24c02"), board.clock());
        int at = random.nextInt(eeprom.length - 16);
        byte[] data = noise(random.nextInt(1, 12));
        part.write(at, data);
        System.arraycopy(data, 0, eeprom, at, data.length);
        assertThat(part.read(at, 16)).isEqualTo(Arrays.copyOfRange(eeprom, at, at + 16));
    }

    /** Pin n is wired to pin n + 8. */
    private void drivePins() {
        int chosen = random.nextInt() & OUTPUT_PINS;
        int levels = random.nextInt() & OUTPUT_PINS;
        board.gpio().drive(chosen, levels);
        pins = (pins & ~chosen) | (levels & chosen);
        assertThat(board.gpio().levels()).isEqualTo(pins << Byte.SIZE | pins);
    }

    /** Window 0 stays, as it holds the MSI-X table. */
    private void moveWindow() {
        int index = random.nextInt(1, 3);
        InboundWindow old = windows.get(index);
        if (old.size() != 0) {
            long target = (random.nextBoolean() ? 0xFFE0_0000L : 0xF000_0000L) & -old.size();
            InboundWindow wanted =
                    old.withTarget(target).withByteSwap(random.nextInt(4) == 0).withEnabled(random.nextInt(4) > 0);
            board.atu().program(wanted);
            windows.set(index, wanted);
        }
    }

    private void checkWindows() {
        assertThat(board.atu().hostWindows()).isEqualTo(windows);
    }

    private Sram.Route route() {
        return random.nextBoolean() ? Sram.Route.DMA : Sram.Route.PIO;
    }

    private byte[] noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }
}
