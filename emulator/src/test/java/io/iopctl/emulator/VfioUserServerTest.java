package io.iopctl.emulator;

import static io.iopctl.emulator.BoardTest.MAP;
import static io.iopctl.emulator.BoardTest.PMMR;
import static io.iopctl.emulator.BoardTest.SRAM;
import static io.iopctl.emulator.VfioUserClient.CONFIG;
import static io.iopctl.emulator.VfioUserClient.body;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.CancelledException;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Kernel;
import io.iopctl.internal.os.Poll;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class VfioUserServerTest {
    @TempDir
    Path folder;

    private final ExecutorService thread = Executors.newSingleThreadExecutor();
    private final Descriptor event = Kernel.system().eventfd();
    private VfioUserServer server;
    private VfioUserClient client;
    private Future<?> serving;

    @AfterEach
    void stop() throws InterruptedException {
        thread.shutdownNow();
        assertThat(thread.awaitTermination(30, TimeUnit.SECONDS)).isTrue();
        if (client != null) {
            client.close();
        }
        if (server != null) {
            server.close();
        }
        event.close();
    }

    @Test
    void describesTheDevice() {
        connect("");
        ByteBuffer device = client.call(4, body().putInt(16).position(16));
        assertThat(List.of(device.getInt(4), device.getInt(8), device.getInt(12)))
                .containsExactly(3, 9, 5);
        assertThat(IntStream.range(0, 9).mapToLong(index -> info(5, index).getLong(16)))
                .containsExactly(0x2000L, 0L, 0x400000L, 0L, 0x800000L, 0L, 0x10000L, 0x1000L, 0L);
        assertThat(IntStream.range(0, 5).map(index -> info(7, index).getInt(12)))
                .containsExactly(1, 2, 8, 0, 0);
        ByteBuffer config = client.readBytes(CONFIG, 0, 4096);
        assertThat(config.getInt(0)).isEqualTo(0x33108086);
        assertThat(config.getShort(0x100)).isEqualTo((short) 1);
        assertThat(client.readBytes(6, 0, 512).getShort()).isEqualTo((short) 0xAA55);
    }

    @Test
    void logsEachAccessAtItsWidth() throws IOException {
        connect("");
        client.write(2, SRAM + 8, 8, 0x1122334455667788L);
        client.readBytes(2, SRAM + 10, 2);
        client.write(CONFIG, 0x3C, 1, 5);
        assertThat(Files.readAllLines(folder.resolve("log")))
                .containsExactly(
                        "iopctl-access-log 1",
                        "write bar2 0x200008 64 0x1122334455667788",
                        "read bar2 0x20000A 16 0x5566",
                        "write cfg 0x3C 8 0x05");
    }

    @Test
    void followsABarThatTheGuestHasMovedAfterAReset() {
        connect("");
        client.write(2, SRAM, 5);
        client.call(13, body());
        client.write(CONFIG, 0x18, 0xC0000000);
        client.write(CONFIG, 0x1C, 0x7);
        client.write(CONFIG, 0x04, 2, 0x2);
        assertThat(client.read(2, SRAM)).isZero();
        assertThat(server.violations()).isEmpty();
    }

    @Test
    void keepsTheBarsApartAfterAResetThatTheGuestDoesNotRestoreThemFrom() {
        connect("");
        client.write(CONFIG, 0x10, 0xC0000000);
        client.write(CONFIG, 0x20, 0xC0800000);
        client.call(13, body());
        client.write(CONFIG, 0x04, 2, 0x2);
        client.write(0, 0x34, 0x1F);
        assertThat(client.read(4, 0x34)).isNotEqualTo(client.read(0, 0x34));
        assertThat(server.violations()).isEmpty();
    }

    @Test
    void aTransferSpansPiecesAndMissesWhatWasUnmapped() throws IOException {
        connect("");
        Path ram = Files.write(folder.resolve("ram"), new byte[0x4000]);
        try (Descriptor file = Kernel.system().openReadWrite(ram)) {
            client.map(file, 0x3000, 0x200000, 0x1000);
            client.map(file, 0x0000, 0x201000, 0x2000);
        }
        client.write(CONFIG, 0x04, 2, 0x6);
        client.write(2, SRAM, 8, 0x0102030405060708L);
        assertThat(sendEightBytesTo(0x200FFC)).isEqualTo(0x1);
        ByteBuffer guest = ByteBuffer.wrap(Files.readAllBytes(ram));
        assertThat(List.of(guest.getInt(0x3FFC), guest.getInt(0))).containsExactly(0x05060708, 0x01020304);

        client.unmap(0x202000, -0x202000);
        assertThat(sendEightBytesTo(0x201FF8)).isEqualTo(0x1);
        assertThat(sendEightBytesTo(0x201FFC)).isEqualTo(0x10001);
        assertThat(server.violations()).extracting(Violation::kind).containsExactly(Violation.Kind.DMA_UNMAPPED);
    }

    @Test
    void msixIgnoresTheBoardsTableAndWaitsForItsEventfd() {
        connect("");
        client.write(CONFIG, 0x04, 2, 0x6);
        client.write(CONFIG, 0xB2, 2, 0x8000);
        client.setIrqs(0x24, 2, 0, 1);
        client.write(2, PMMR + 0x402C, 0x20000000);
        client.setIrqs(0x24, 2, 5, 1, event);
        assertThat(event.takeSignals()).isEqualTo(1);
    }

    @Test
    void intxStaysMaskedUntilTheUnmask() {
        connect("");
        client.setIrqs(0x24, 0, 0, 1, event);
        client.write(0, 0x20, 0x1);
        client.write(0, 0x20, 0x2);
        assertThat(client.read(CONFIG, 0x04) >>> 16).isEqualTo(0x18);
        assertThat(event.takeSignals()).isEqualTo(1);
        client.setIrqs(0x11, 0, 0, 1);
        assertThat(event.takeSignals()).isEqualTo(1);
        try (Descriptor unmask = Kernel.system().eventfd()) {
            client.setIrqs(0x14, 0, 0, 1, unmask);
            unmask.signal();
            assertThat(Poll.readable(List.of(event), Duration.ofSeconds(30))).isEqualTo(1);
        }
        event.takeSignals();
        client.write(0, 0x2C, 0x3);
        client.setIrqs(0x11, 0, 0, 1);
        assertThat(event.takeSignals()).isZero();
    }

    @Test
    void firmwareAnswersWhileTheGuestOnlyWaits() {
        connect("timing=real");
        client.setIrqs(0x24, 0, 0, 1, event);
        client.write(0, 0x14, 9);
        assertThat(Poll.readable(List.of(event), Duration.ofSeconds(30))).isEqualTo(1);
    }

    @Test
    void refusesBadRequestsAndCarriesOn() {
        connect("layout=8k");
        for (Runnable request : List.<Runnable>of(
                () -> client.call(99, body()),
                () -> client.call(9, body().putInt(0)),
                () -> client.readBytes(0, 0x1FFE, 4),
                () -> client.readBytes(2, 0, 4),
                () -> client.write(6, 0, 0),
                () -> client.setIrqs(0x24, 2, 0, 1, event))) {
            request.run();
            assertThat(client.errno()).isEqualTo(22);
        }
        assertThat(client.read(CONFIG, 0)).isEqualTo(0x33108086);
    }

    @Test
    void endsWithItsClientAndRemovesItsSocket() throws Exception {
        connect("");
        client.close();
        serving.get();
        server.close();
        assertThat(socket()).doesNotExist();
    }

    @Test
    void anInterruptStopsIt() {
        connect("");
        thread.shutdownNow();
        assertThatThrownBy(serving::get).hasCauseInstanceOf(CancelledException.class);
    }

    @Test
    void replacesOnlyAStaleSocket() throws IOException {
        Files.writeString(socket(), "notes");
        assertThatThrownBy(() -> listen("")).hasMessageContaining("is not a socket");
        assertThat(socket()).hasContent("notes");

        Files.delete(socket());
        try (ServerSocketChannel dead = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            dead.bind(UnixDomainSocketAddress.of(socket()));
        }
        server = listen("");
        serving = thread.submit(server::serve);
        assertThatThrownBy(() -> listen("")).hasMessageContaining("already listening");
        client = new VfioUserClient(socket());
        assertThat(client.read(CONFIG, 0)).isEqualTo(0x33108086);
    }

    /** Returns the control register afterwards. */
    private int sendEightBytesTo(int address) {
        client.write(2, PMMR + 0x1823C, 0x1);
        client.write(2, PMMR + 0x18F00, address);
        client.write(2, PMMR + 0x18F0C, 0x00080008);
        client.write(2, PMMR + 0x1823C, 0x101);
        client.write(2, PMMR + 0x18238, client.read(2, PMMR + 0x18238) >>> 24);
        return client.read(2, PMMR + 0x1823C);
    }

    private ByteBuffer info(int command, int index) {
        return client.call(command, body().putInt(32).putInt(0).putInt(index).position(32));
    }

    private void connect(String options) {
        server = listen(options);
        serving = thread.submit(server::serve);
        client = new VfioUserClient(socket());
    }

    private VfioUserServer listen(String options) {
        return VfioUserServer.listen(socket(), EmulatorOptions.parse(options), MAP, Optional.of(folder.resolve("log")));
    }

    private Path socket() {
        return folder.resolve("socket");
    }
}
