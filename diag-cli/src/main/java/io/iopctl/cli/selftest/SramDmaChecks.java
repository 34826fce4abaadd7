package io.iopctl.cli.selftest;

import io.iopctl.driver.sdma.SdmaException;
import io.iopctl.driver.sram.Sram;
import io.iopctl.error.CancelledException;
import io.iopctl.internal.text.Numbers;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The SRAM tests again, by SDMA. Programmed I/O then tells a fault of the SRAM from one of a channel. */
final class SramDmaChecks {
    private static final int BLOCK = 16 << 10;

    private SramDmaChecks() {}

    static String lines(Probe probe) {
        Words dma = Words.byDma(probe.board().sram());
        try {
            SramChecks.checkDataLines(dma);
            SramChecks.checkAddressLines(dma);
        } catch (CheckFailure e) {
            SdmaChecks.checkChannels(probe);
            Words pio = Words.byPio(probe.board().sram().region());
            SramChecks.checkDataLines(pio);
            SramChecks.checkAddressLines(pio);
            throw new CheckFailure("by SDMA, but not by programmed I/O: " + e.getMessage());
        }
        return "the data and address lines work by SDMA too";
    }

    /** A block stands where the march has a word, so a fault between two words of one block can escape. */
    static String cells(Probe probe) {
        Sram sram = probe.board().sram();
        byte[] zeros = block(SramCells.ZERO);
        for (long offset = 0; offset < sram.size(); offset += BLOCK) {
            sram.write(offset, zeros, Sram.Route.DMA);
        }
        for (SramCells.Element element : SramCells.MARCH) {
            byte[] expected = block(element.expected());
            byte[] inverse = block(~element.expected());
            for (long step = 0; step < sram.size(); step += BLOCK) {
                CancelledException.throwIfInterrupted();
                long offset = element.upwards() ? step : sram.size() - BLOCK - step;
                SdmaChecks.roundTrip(probe, expected, read(sram, offset), offset);
                if (element.inverts()) {
                    sram.write(offset, inverse, Sram.Route.DMA);
                }
            }
        }
        probe.measure("tested", sram.size(), "bytes");
        return "March C- passes over all " + Numbers.size(sram.size()) + " by SDMA, in blocks of "
                + Numbers.size(BLOCK);
    }

    /** Fails with the SRAM's diagnosis, if the SRAM is why a bit came back wrong. */
    static void ruleOutSram(Probe probe, long byteOffset, int wrongBits) {
        Words pio = Words.byPio(probe.board().sram().region());
        SramChecks.checkDataLines(pio);
        SramChecks.checkAddressLines(pio);
        int bit = (int) (byteOffset % Integer.BYTES) * Byte.SIZE + Integer.numberOfTrailingZeros(wrongBits);
        new SramCells(pio, pio.size()).explain(byteOffset & -Integer.BYTES, bit).ifPresent(failure -> {
            throw failure;
        });
    }

    /** A channel reports an uncorrectable word only as an error of the whole transfer. */
    private static byte[] read(Sram sram, long offset) {
        try {
            return sram.read(offset, BLOCK, Sram.Route.DMA);
        } catch (SdmaException e) {
            Words pio = Words.byPio(sram.region());
            for (long word = offset; word < offset + BLOCK && !e.hung(); word += Integer.BYTES) {
                pio.read(word);
            }
            throw e;
        }
    }

    private static byte[] block(int word) {
        ByteBuffer block = ByteBuffer.allocate(BLOCK).order(ByteOrder.LITTLE_ENDIAN);
        while (block.hasRemaining()) {
            block.putInt(word);
        }
        return block.array();
    }
}
