package io.iopctl.internal.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.BadInputException;
import io.iopctl.pci.Width;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class UnixSocketTest {
    @TempDir
    Path folder;

    @EveryBinding
    void carriesDescriptorsAndMoreBytesThanOneCallTakes(Binding binding) throws Exception {
        Kernel kernel = binding.kernel();
        byte[] sent = new byte[1 << 20];
        new Random(1).nextBytes(sent);
        Path file = Files.write(folder.resolve("ram"), new byte[] {0x34, 0x12});
        List<Descriptor> received = new ArrayList<>();
        try (UnixSocket.Listener listener = UnixSocket.listen(kernel, path());
                UnixSocket client = UnixSocket.connect(kernel, path());
                UnixSocket server = listener.accept(Poll.FOREVER).orElseThrow();
                Descriptor event = kernel.eventfd();
                Descriptor ram = kernel.openReadWrite(file)) {
            CompletableFuture<Void> sender = CompletableFuture.runAsync(() -> client.send(sent, List.of(event, ram)));
            byte[] data = new byte[sent.length];

            assertThat(server.receive(data, received)).isTrue();
            sender.join();
            assertThat(data).isEqualTo(sent);
            assertThat(received).hasSize(2);
            received.get(0).signal();
            assertThat(event.takeSignals()).isEqualTo(1);
            assertThat(received.get(1).attributes().fileKey())
                    .isEqualTo(ram.attributes().fileKey());
            try (Memory memory = received.get(1).map(0, 2)) {
                assertThat(memory.read(0, Width.WORD)).isEqualTo(0x1234);
            }
        } finally {
            received.forEach(Descriptor::close);
        }
        assertThat(path()).doesNotExist();
    }

    @EveryBinding
    void talksToTheJdksSocketAndNoticesItsClose(Binding binding) throws Exception {
        try (UnixSocket.Listener listener = UnixSocket.listen(binding.kernel(), path())) {
            assertThat(listener.accept(Duration.ZERO)).isEmpty();
            try (SocketChannel client = SocketChannel.open(UnixDomainSocketAddress.of(path()))) {
                client.write(ByteBuffer.wrap(new byte[] {1, 2, 3}));
            }
            try (UnixSocket server = listener.accept(Poll.FOREVER).orElseThrow()) {
                byte[] data = new byte[2];
                assertThat(server.receive(data, List.of())).isTrue();
                assertThat(data).containsExactly(1, 2);
                assertThat(server.receive(data, List.of())).isFalse();
                assertThatThrownBy(() -> server.send(data, List.of())).hasMessageContaining("EPIPE");
            }
        }
    }

    @EveryBinding
    void closeEndsAWaitInAnotherThread(Binding binding) {
        try (UnixSocket.Listener listener = UnixSocket.listen(binding.kernel(), path())) {
            UnixSocket client = UnixSocket.connect(binding.kernel(), path());
            CompletableFuture<Boolean> wait =
                    CompletableFuture.supplyAsync(() -> client.receive(new byte[1], List.of()));
            Poll.readable(List.of(client.descriptor()), Duration.ofMillis(30));
            client.close();

            assertThatThrownBy(wait::join).hasCauseInstanceOf(IllegalStateException.class);
        }
    }

    @EveryBinding
    void refusesAPathThatIsTakenOrTooLong(Binding binding) throws Exception {
        Files.writeString(path(), "keep");

        assertThatThrownBy(() -> UnixSocket.listen(binding.kernel(), path())).hasMessageContaining("address in use");
        assertThat(path()).hasContent("keep");
        assertThatThrownBy(() -> UnixSocket.listen(binding.kernel(), folder.resolve("x".repeat(108))))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("107 bytes");
    }

    private Path path() {
        return folder.resolve("socket");
    }
}
