package io.iopctl.internal.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.error.CancelledException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;

class DescriptorTest {
    private static final int FIONREAD = 0x541B;

    @TempDir
    Path folder;

    @EveryBinding
    void readsWritesAndControlsAFile(Binding binding) throws Exception {
        Path file = Files.writeString(folder.resolve("file"), "abcdef");
        Descriptor descriptor = binding.kernel().openReadWrite(file);
        byte[] buffer = new byte[4];

        assertThat(descriptor.writeAt(4, new byte[] {'X'})).isEqualTo(1);
        assertThat(descriptor.readAt(3, buffer)).isEqualTo(3);
        assertThat(buffer).containsExactly('d', 'X', 'f', 0);
        assertThat(descriptor.ioctl(FIONREAD, buffer)).isZero();
        assertThat(buffer).containsExactly(6, 0, 0, 0);
        descriptor.close();
        assertThatIllegalStateException().isThrownBy(() -> descriptor.readAt(0, buffer));
    }

    @EveryBinding
    void aFailureCarriesItsErrno(Binding binding) {
        assertThatThrownBy(() -> binding.kernel().openReadOnly(folder.resolve("absent")))
                .hasMessageEndingWith("absent: no such file (ENOENT)");
        try (Descriptor event = binding.kernel().eventfd()) {
            assertThatThrownBy(() -> event.ioctl(0x3B64, 0)).hasMessageContaining("ENOTTY");
            assertThatThrownBy(() -> event.map(0, 4096)).hasMessageContaining("ENODEV");
        }
    }

    @EveryBinding
    void pollSaysWhichDescriptorIsReady(Binding binding) {
        try (Descriptor first = binding.kernel().eventfd();
                Descriptor second = binding.kernel().eventfd()) {
            assertThat(Poll.readable(List.of(first, second), Duration.ofMillis(1)))
                    .isZero();
            second.signal();
            second.signal();

            assertThat(Poll.readable(List.of(first, second), Duration.ZERO)).isEqualTo(0b10);
            assertThat(second.takeSignals()).isEqualTo(2);
            assertThat(second.takeSignals()).isZero();
        }
    }

    @EveryBinding
    void anInterruptEndsAWait(Binding binding) {
        try (Descriptor event = binding.kernel().eventfd()) {
            CompletableFuture.delayedExecutor(30, TimeUnit.MILLISECONDS).execute(Thread.currentThread()::interrupt);

            assertThatThrownBy(() -> Poll.readable(List.of(event), Duration.ofMinutes(1)))
                    .isInstanceOf(CancelledException.class);
        }
    }
}
