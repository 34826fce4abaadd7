package io.iopctl.firmware.flash;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.pci.Width;
import io.iopctl.pci.testing.Qtest;
import io.iopctl.time.Clock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The driver against QEMU's models of both command sets, which we did not write. */
class QemuFlashTest {
    /** An AMD erase needs a running clock, so the processor runs, in a loop of one instruction. */
    private static final String PARKED =
            "-device loader,addr=0x1000,data=0xeafffffe,data-len=4 -device loader,addr=0x1000,cpu-num=0";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "arm, connex, 0, 16, Intel, X16, 0000:0000, 128 x 128 KiB, 16",
        "x86_64, q35, 0xFFC00000, 8, Intel, X8, 0000:0000, 1024 x 4 KiB, 4",
        "arm, musicpal, 0xFE000000, 16, AMD, X16, 00BF:236D, 128 x 64 KiB, 8",
        "arm, xilinx-zynq-a9, 0xE2000000, 8, AMD, X8, 0066:0022, 512 x 128 KiB, 64"
    })
    void probesErasesProgramsAndVerifies(
            String arch,
            String machine,
            long base,
            int bits,
            String family,
            Wiring wiring,
            String ids,
            String blocks,
            int mib)
            throws IOException {
        Path file = folder.resolve("flash.img");
        try (FileChannel zeros = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            zeros.write(ByteBuffer.allocate(1), ((long) mib << 20) - 1);
        }
        String options = "-machine " + machine + " " + (family.equals("AMD") ? PARKED : "-S")
                + " -drive if=pflash,format=raw,file=" + file;
        Block block;
        byte[] wanted;
        try (Qtest qemu = Qtest.start(arch, options.split(" "))) {
            Flash flash = Flash.probe(qemu.memory(base, (long) mib << 20), Width.ofBits(bits), Clock.SYSTEM);
            FlashChip chip = flash.chip();
            assertThat(List.of(
                            chip.commandSet(),
                            chip.wiring(),
                            chip.ids(),
                            chip.regions().toString()))
                    .containsExactly(family, wiring, ids, "[" + blocks + "]");
            assertThat(flash.lockedBlocks()).isEmpty();

            block = flash.block(3);
            wanted = Flash.erased(block.size());
            byte[] data = new byte[601];
            new Random(1).nextBytes(data);
            System.arraycopy(data, 0, wanted, 101, data.length);
            wanted[block.size() - 1] = 0x5A;
            flash.erase(block);
            flash.program(block, Flash.erased(block.size()), wanted);
            flash.verify(block, wanted);
        }

        // QEMU's own file shows where the bytes went, and that both neighbours are still zeros.
        ByteBuffer stored = ByteBuffer.allocate(3 * block.size());
        try (FileChannel channel = FileChannel.open(file)) {
            channel.read(stored, block.offset() - block.size());
        }
        assertThat(stored.array())
                .isEqualTo(ByteBuffer.allocate(stored.capacity())
                        .put(block.size(), wanted)
                        .array());
    }
}
