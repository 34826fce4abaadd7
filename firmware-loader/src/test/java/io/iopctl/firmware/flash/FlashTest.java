package io.iopctl.firmware.flash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.firmware.Bench;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.util.List;
import java.util.function.LongBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlashTest {
    private static final int WHOLE = 8 << 20;

    /** Shows the chip, except for what a test makes its bus cycles read as. */
    private static final class Tampered implements Region {
        final Bench bench;
        LongBinaryOperator reads = (offset, value) -> value;

        Tampered(Bench bench) {
            this.bench = bench;
        }

        @Override
        public String name() {
            return bench.name();
        }

        @Override
        public long size() {
            return bench.size();
        }

        @Override
        public long read(long offset, Width width) {
            return reads.applyAsLong(offset, bench.read(offset, width));
        }

        @Override
        public void write(long offset, Width width, long value) {
            bench.write(offset, width, value);
        }

        Flash probe() {
            return Flash.probe(this, Width.WORD, bench.clock);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "intel16, Intel, X16, [64 x 128 KiB]",
        "intel8, Intel, X16_AS_BYTES, [64 x 128 KiB]",
        "amd16, AMD, X16, '[8 x 8 KiB, 127 x 64 KiB]'",
        "amd8, AMD, X8, [128 x 64 KiB]"
    })
    void eachPartIsIdentifiedAndWrittenWithoutAMistake(String part, String family, Wiring wiring, String regions) {
        try (Bench bench = new Bench(part, WHOLE, ",timing=real")) {
            Flash flash = bench.flash();
            Block block = flash.block(60);
            byte[] wanted = Flash.erased(block.size());
            System.arraycopy(Bench.noise(333, 1), 0, wanted, 31, 333);

            flash.erase(block);
            flash.program(block, flash.read(block), wanted);

            FlashChip chip = flash.chip();
            assertThat(List.of(chip.commandSet(), chip.wiring(), chip.regions().toString()))
                    .containsExactly(family, wiring, regions);
            assertThat(flash.read(block)).isEqualTo(wanted);
            assertThat(bench.emulator.violations()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0xA8, LOW_VOLTAGE",
        "0xA2, LOCKED",
        "0xB0, SEQUENCE",
        "0xA0, ERASE",
        "0x90, PROGRAM",
        "0xFFFF, NO_ANSWER",
        "0, TIMEOUT"
    })
    void eachIntelStatusIsNamedWithItsAddress(long status, FlashException.Kind kind) {
        try (Bench bench = new Bench("intel16", 256 << 10, "")) {
            Tampered region = new Tampered(bench);
            Flash flash = region.probe();
            region.reads = (offset, value) -> status;

            assertThatThrownBy(() -> flash.erase(flash.block(1)))
                    .hasMessageContaining("erasing flash:0x20000")
                    .hasFieldOrPropertyWithValue("kind", kind);
            assertThat(bench.read(0x20000, Width.DWORD)).as("array mode").isEqualTo(0xFFFF_FFFFL);
        }
    }

    @ParameterizedTest
    @CsvSource({"0x20, PROGRAM", "0x02, SEQUENCE", "0, TIMEOUT"})
    void eachAmdStatusIsNamed(long status, FlashException.Kind kind) {
        try (Bench bench = new Bench("amd16", WHOLE, "")) {
            Tampered region = new Tampered(bench);
            Flash flash = region.probe();
            Block block = flash.block(100);
            long[] toggle = {0};
            region.reads = (offset, value) -> status | (toggle[0] ^= 0x40);

            assertThatThrownBy(() -> flash.program(block, Flash.erased(block.size()), new byte[block.size()]))
                    .hasFieldOrPropertyWithValue("kind", kind);
        }
    }

    @Test
    void bootBlocksGoOnTopWhenTheVendorTableSaysSo() {
        try (Bench bench = new Bench("amd16", WHOLE, "")) {
            Tampered region = new Tampered(bench);
            region.reads = (offset, value) -> offset == 2 * 0x4F ? 3 : value;

            assertThat(region.probe().chip().regions()).hasToString("[127 x 64 KiB, 8 x 8 KiB]");
        }
    }

    @Test
    void aTableThatDoesNotAddUpIsRefusedAndTheChipLeftReadable() {
        try (Bench bench = new Bench("intel16", 4096, "")) {
            byte[] contents = bench.contents();
            Tampered region = new Tampered(bench);
            region.reads = (offset, value) -> offset == 2 * 0x27 ? 20 : value;

            assertThatThrownBy(region::probe).hasMessageContaining("do not add up");
            assertThat(bench.contents()).isEqualTo(contents);
        }
    }

    @Test
    void contentsThatSpellTheSignatureAreNoAnswer() {
        try (Bench bench = new Bench("intel16", 4096, "")) {
            Tampered region = new Tampered(bench);
            region.reads = (offset, value) -> "YQR".charAt((int) (offset / 2 % 3));

            assertThatThrownBy(region::probe).hasMessageContaining("no flash answers");
        }
    }
}
