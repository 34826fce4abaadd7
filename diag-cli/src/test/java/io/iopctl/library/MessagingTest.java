package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.driver.irq.Cause;
import io.iopctl.driver.irq.Delivery;
import io.iopctl.driver.irq.InterruptListener;
import io.iopctl.driver.mu.MessageQueues;
import io.iopctl.driver.mu.SramRing;
import io.iopctl.pci.Region;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessagingTest extends EmulatedBoardTest {
    @Test
    void aDoorbellOrAPostIsOneWriteAndNoRead() {
        MessageQueues queues = open("").mu().hardwareQueues();
        board.mu().host().status();
        emulator.resetAccessCounts();

        board.mu().host().ring(4);
        queues.post(9);

        assertThat(emulator.accessCounts().barWrites()).isEqualTo(2);
        assertThat(emulator.accessCounts().total()).isEqualTo(2);
    }

    @Test
    void theRingIsLaidOutAsDocumentedAndItsCountersWrap() {
        Region sram = open("firmware=off").sram().region();
        SramRing ring = SramRing.create(sram, 0x100, 2);
        sram.write32(0x118, -1);
        sram.write32(0x11C, -1);
        MessageQueues host = ring.hostEnd(board.mu());
        MessageQueues core = ring.coreEnd(board.mu());

        assertThat(List.of(host.post(11), host.post(22), host.post(33))).containsExactly(true, true, false);

        assertThat(LongStream.of(0x100, 0x104, 0x108, 0x118, 0x148, 0x14C).mapToInt(sram::read32))
                .containsExactly(0x52504F49, 1, 2, 1, 22, 11);
        assertThat(board.mu().core().doorbells()).isEqualTo(0x4000_0000);
        assertThat(List.of(core.receive(), core.receive(), core.receive()))
                .containsExactly(OptionalInt.of(11), OptionalInt.of(22), OptionalInt.empty());
    }

    @Test
    void aCorruptRingIsRefused() {
        Region sram = open("").sram().region();
        MessageQueues queues = board.mu().ringQueues();
        sram.write32(0xF0020, 5000);

        assertThatThrownBy(queues::receive).hasMessageContaining("corrupt");
        assertThatThrownBy(() -> SramRing.at(sram, 0x20000)).hasMessageContaining("no ring");
    }

    @ParameterizedTest
    @CsvSource({"layout=bringup,MSIX", "layout=8k,MSI", "msix-id=0x0D,MSI"})
    void interruptsFallBackAndReachTheirHandlers(String keys, Delivery expected) {
        List<Integer> seen = new ArrayList<>();
        open(keys).mu().host().setMask(0x10);

        try (InterruptListener listener = board.interrupts().listen()) {
            board.mu().host().send(1, 42);
            board.mu().host().ring(6);
            listener.dispatch(Duration.ofSeconds(1), Map.of(Cause.MESSAGE1, seen::add, Cause.DOORBELL, seen::add));

            assertThat(listener.delivery()).isEqualTo(expected);
            assertThat(listener.await(Duration.ofSeconds(1))).isEmpty();
        }
        assertThat(seen).containsExactly(42, 6);
        assertThat(board.mu().host().mask()).isEqualTo(0x10);
        assertThat(board.at("COMMAND.BUS_MASTER").read()).isZero();
    }

    @Test
    void causesUseTheVectorsOfTheManual() {
        assertThat(Stream.of(Cause.values()).map(open("").interrupts()::msixVector))
                .containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 2);
    }
}
