package io.iopctl.pci.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.pci.Bar;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * What every back end promises. Return {@link #tests()} from a {@code @TestFactory}; each check opens the function.
 */
public final class PciFunctionContract {
    private static final int INTERRUPT_LINE = 0x3C;

    private record Scratch(int bar, long offset, Width widest) {}

    private final Supplier<PciFunction> opener;
    private Scratch scratch;
    private boolean readOnly;

    private PciFunctionContract(Supplier<PciFunction> opener) {
        this.opener = opener;
    }

    public static PciFunctionContract of(Supplier<PciFunction> opener) {
        return new PciFunctionContract(opener);
    }

    /** Names 8 aligned bytes in a BAR that act as plain memory at every width up to {@code widest}. */
    public PciFunctionContract withScratch(int bar, long offset, Width widest) {
        scratch = new Scratch(bar, offset, widest);
        return this;
    }

    public PciFunctionContract readOnly() {
        readOnly = true;
        return this;
    }

    public Stream<DynamicTest> tests() {
        return checks().entrySet().stream()
                .map(check -> DynamicTest.dynamicTest(check.getKey(), check.getValue()::run));
    }

    /** The same checks by name, for where JUnit would be too slow. */
    public Map<String, Runnable> checks() {
        Map<String, Runnable> checks = new LinkedHashMap<>();
        checks.put("configuration space agrees with itself at each width", opened(this::configReads));
        checks.put("a configuration write holds, or is refused", opened(this::configWrites));
        checks.put("bad accesses are refused", opened(this::badAccesses));
        checks.put("BARs have the size that is listed", opened(this::bars));
        checks.put("DMA memory is usable, or the reason is given", opened(this::dma));
        checks.put("interrupt modes can be enabled in turn", opened(this::interrupts));
        checks.put("use after close throws", opened(this::useAfterClose));
        if (scratch != null) {
            checks.put("a BAR is little-endian at each width", opened(this::barAccesses));
        }
        return checks;
    }

    private Runnable opened(Consumer<PciFunction> check) {
        return () -> {
            try (PciFunction function = opener.get()) {
                check.accept(function);
            }
        };
    }

    private void configReads(PciFunction function) {
        Region config = function.config();
        long ids = config.read(0, Width.DWORD);

        assertThat(config.name()).isEqualTo("cfg");
        assertThat(config.size()).isIn(64L, 256L, 4096L);
        assertThat(ids).isBetween(1L, 0xFFFF_FFFEL);
        assertThat(config.read(2, Width.WORD)).isEqualTo(ids >>> 16);
        assertThat(config.read(1, Width.BYTE)).isEqualTo(ids >>> 8 & 0xFF);
    }

    private void configWrites(PciFunction function) {
        Region config = function.config();
        if (readOnly) {
            assertThatThrownBy(() -> config.write(INTERRUPT_LINE, Width.BYTE, 1))
                    .isInstanceOf(RefusedException.class);
            return;
        }
        long before = config.read(INTERRUPT_LINE, Width.DWORD);
        config.write(INTERRUPT_LINE, Width.BYTE, ~before & 0xFF);
        assertThat(config.read(INTERRUPT_LINE, Width.DWORD)).isEqualTo(before ^ 0xFF);
        config.write(INTERRUPT_LINE, Width.BYTE, before & 0xFF);
    }

    private void badAccesses(PciFunction function) {
        assertBadInput(() -> function.config().read(0, Width.QWORD));
        refusesBadAccesses(function.config());
        function.bars().forEach(bar -> refusesBadAccesses(function.bar(bar.index())));
    }

    private void refusesBadAccesses(Region region) {
        for (long offset : new long[] {-4, 2, region.size(), Long.MAX_VALUE - 3}) {
            assertBadInput(() -> region.read(offset, Width.DWORD));
            if (!readOnly) {
                assertBadInput(() -> region.write(offset, Width.DWORD, 0));
            }
        }
        if (!readOnly) {
            assertBadInput(() -> region.write(0, Width.BYTE, 0x100));
        }
    }

    private void bars(PciFunction function) {
        for (int index = 0; index < 6; index++) {
            int wanted = index;
            Bar bar = function.bars().stream()
                    .filter(each -> each.index() == wanted)
                    .findFirst()
                    .orElse(null);
            if (bar == null) {
                assertThatThrownBy(() -> function.bar(wanted)).isInstanceOf(UnavailableException.class);
            } else {
                assertThat(function.bar(index)).isSameAs(function.bar(index));
                assertThat(function.bar(index).name()).isEqualTo("bar" + index);
                assertThat(function.bar(index).size()).isEqualTo(bar.size());
            }
        }
    }

    private void barAccesses(PciFunction function) {
        Region bar = function.bar(scratch.bar());
        long pattern = 0xF7E6D5C4B3A29180L;
        for (Width written : Arrays.copyOf(Width.values(), scratch.widest().ordinal() + 1)) {
            pattern = Long.rotateLeft(pattern, Byte.SIZE);
            for (int at = 0; at < Long.BYTES; at += written.bytes()) {
                bar.write(scratch.offset() + at, written, pattern >>> (8 * at) & written.allOnes());
            }
            for (Width read : Arrays.copyOf(Width.values(), scratch.widest().ordinal() + 1)) {
                for (int at = 0; at < Long.BYTES; at += read.bytes()) {
                    assertThat(bar.read(scratch.offset() + at, read)).isEqualTo(pattern >>> (8 * at) & read.allOnes());
                }
            }
        }
    }

    private void dma(PciFunction function) {
        if (function.whyNoDma().isPresent()) {
            assertThatThrownBy(() -> function.allocateDma(4096, 32))
                    .isInstanceOf(UnavailableException.class)
                    .hasMessageContaining(function.whyNoDma().get());
            return;
        }
        DmaBuffer first = function.allocateDma(5000, 32);
        DmaBuffer second = function.allocateDma(5000, 32);
        byte[] seen = new byte[5];
        first.put(4997, new byte[] {9, 1, 2, 3}, 1, 3);
        first.get(4996, seen, 1, 4);

        assertThat(seen).containsExactly(0, 0, 1, 2, 3);
        assertThat(first.size()).isEqualTo(5000);
        assertThat(first.deviceAddress() % 4096).isZero();
        assertThat(first.deviceAddress()).isBetween(0L, (1L << 32) - 5000);
        assertThat(Math.abs(first.deviceAddress() - second.deviceAddress())).isGreaterThanOrEqualTo(5000);
        assertThatThrownBy(() -> first.get(4999, seen, 0, 2)).isInstanceOf(IndexOutOfBoundsException.class);
        first.close();
        first.close();
        assertThatIllegalStateException().isThrownBy(() -> first.get(0, seen, 0, 1));
        function.close();
        assertThatIllegalStateException().isThrownBy(() -> second.put(0, seen, 0, 1));
    }

    private void interrupts(PciFunction function) {
        for (InterruptMode mode : InterruptMode.values()) {
            int count = function.interruptCount(mode);
            assertThatThrownBy(() -> function.enableInterrupts(mode, count + 1))
                    .isInstanceOf(UnavailableException.class);
            if (count > 0) {
                try (InterruptVectors vectors = function.enableInterrupts(mode, 1)) {
                    assertThat(vectors.await(Duration.ofMillis(2))).isZero();
                    Thread.currentThread().interrupt();
                    assertThatThrownBy(() -> vectors.await(Duration.ofMinutes(1)))
                            .isInstanceOf(CancelledException.class);
                }
            }
        }
    }

    private void useAfterClose(PciFunction function) {
        Region config = function.config();
        Region bar = scratch == null ? config : function.bar(scratch.bar());
        function.close();
        function.close();

        assertThatIllegalStateException().isThrownBy(() -> config.read32(0));
        if (scratch != null) {
            assertThatIllegalStateException().isThrownBy(() -> bar.read32(scratch.offset()));
            assertThatIllegalStateException().isThrownBy(() -> bar.write32(scratch.offset(), 0));
        }
    }

    private static void assertBadInput(Runnable access) {
        assertThatThrownBy(access::run).isInstanceOf(BadInputException.class);
    }
}
