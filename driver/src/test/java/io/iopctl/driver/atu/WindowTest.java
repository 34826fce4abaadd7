package io.iopctl.driver.atu;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The translations that the chip notes work out by hand. */
class WindowTest {
    private final InboundWindow window =
            new InboundWindow(0, false, 0x8000_0000L, 0x10_0000, 0xFF00_0000L, false, true);

    @Test
    void inbound() {
        assertThat(window.toInternal(0x8000_0020L)).hasValue(0xFF00_0020L);
        assertThat(window.toInternal(0x8010_0000L)).isEmpty();
        assertThat(window.toInternal(0x1_8000_0020L)).isEmpty();
        assertThat(window.withTarget(0x2_FF00_0000L).toInternal(0x8000_0020L)).hasValue(0x2_FF00_0020L);
        assertThat(window.withTarget(0xFFE0_0000L).toInternal(0x8000_1234L)).hasValue(0xFFE0_1234L);
        assertThat(window.withEnabled(false).toInternal(0x8000_0020L)).isEmpty();
    }

    @Test
    void aSixteenMegabyteWindowShowsEverything() {
        InboundWindow wide = window.withSize(0x100_0000);

        assertThat(wide.toPci(0xFFD8_0000L)).hasValue(0x80D8_0000L);
        assertThat(wide.toPci(0xFFD9_8238L)).hasValue(0x80D9_8238L);
        assertThat(wide.toPci(0xFFE0_0000L)).hasValue(0x80E0_0000L);
        assertThat(wide.toPci(0xFEFF_FFFCL)).isEmpty();
    }

    @Test
    void aMisalignedTargetIsOredNotAdded() {
        assertThat(window.withTarget(0xFF00_1000L).toInternal(0x8000_1000L)).hasValue(0xFF00_1000L);
        assertThat(window.withTarget(0xFF00_1000L).toPci(0xFF00_2000L)).isEmpty();
    }

    @Test
    void outbound() {
        OutboundWindow out = new OutboundWindow(1, 0x2_0000_0000L, 1L << 32, 0x1_0000_0000L, false, true);

        assertThat(out.toPci(0x2_1234_5678L)).hasValue(0x1_1234_5678L);
        assertThat(out.toInternal(0x1_1234_5678L)).hasValue(0x2_1234_5678L);
        assertThat(out.toPci(0x3_0000_0000L)).isEmpty();
    }
}
