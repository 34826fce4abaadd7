package io.iopctl.cli.selftest;

import io.iopctl.driver.AbortedAccessException;
import io.iopctl.driver.sram.Sram;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Region;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The SRAM as single words, by one route. */
interface Words {
    long size();

    int read(long offset);

    void write(long offset, int value);

    /** Every word is written before it is read, so an aborted read is the word's fault. */
    static Words byPio(Region sram) {
        return new Words() {
            @Override
            public long size() {
                return sram.size();
            }

            @Override
            public int read(long offset) {
                try {
                    return sram.read32(offset);
                } catch (AbortedAccessException e) {
                    throw new CheckFailure(
                            "the word at sram:" + Hex.of(offset) + " was just written, but reading it is aborted",
                            Diagnosis.of("sram-ecc").at(offset).showing(SramMap.of(size(), offset, -1)));
                }
            }

            @Override
            public void write(long offset, int value) {
                sram.write32(offset, value);
            }
        };
    }

    static Words byDma(Sram sram) {
        return new Words() {
            @Override
            public long size() {
                return sram.size();
            }

            @Override
            public int read(long offset) {
                return ByteBuffer.wrap(sram.read(offset, Integer.BYTES, Sram.Route.DMA))
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .getInt();
            }

            @Override
            public void write(long offset, int value) {
                sram.write(
                        offset,
                        ByteBuffer.allocate(Integer.BYTES)
                                .order(ByteOrder.LITTLE_ENDIAN)
                                .putInt(value)
                                .array(),
                        Sram.Route.DMA);
            }
        };
    }
}
