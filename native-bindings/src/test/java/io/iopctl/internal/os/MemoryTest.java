package io.iopctl.internal.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.iopctl.pci.Width;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;

class MemoryTest {
    @TempDir
    Path folder;

    @EveryBinding
    void accessesAreLittleEndianAndUnsigned(Binding binding) throws Exception {
        try (Memory memory = mapFile(binding, 4096)) {
            memory.write(0, Width.QWORD, 0xF7F6F5F4F3F2F1F0L);
            memory.write(8, Width.DWORD, 0xFBFAF9F8L);
            memory.write(12, Width.WORD, 0xFDFC);
            memory.write(14, Width.BYTE, 0xFE);

            assertThat(memory.read(8, Width.QWORD)).isEqualTo(0x00FEFDFCFBFAF9F8L);
            assertThat(memory.read(4, Width.DWORD)).isEqualTo(0xF7F6F5F4L);
            assertThat(memory.read(2, Width.WORD)).isEqualTo(0xF3F2);
            assertThat(memory.read(1, Width.BYTE)).isEqualTo(0xF1);
        }
        assertThat(Files.readAllBytes(file())).startsWith(HexFormat.of().parseHex("f0f1f2f3f4f5f6f7f8f9fafbfcfdfe00"));
    }

    @EveryBinding
    void reachesPastTwoGibibytes(Binding binding) throws Exception {
        try (Memory memory = mapFile(binding, 3L << 30)) {
            memory.put((2L << 30) - 2, new byte[] {9, 1, 2, 3, 4}, 1, 4);
            byte[] back = new byte[5];
            memory.get((2L << 30) - 2, back, 1, 4);

            assertThat(back).containsExactly(0, 1, 2, 3, 4);
            assertThat(memory.read(2L << 30, Width.WORD)).isEqualTo(0x0403);
            assertThat(memory.read(0, Width.WORD)).isZero();
        }
    }

    @EveryBinding
    void refusesAccessOutsideTheMapping(Binding binding) {
        try (Memory memory = binding.kernel().allocate(4096)) {
            for (long offset : new long[] {-4, 4096, 1L << 62}) {
                assertThatThrownBy(() -> memory.read(offset, Width.DWORD))
                        .isInstanceOf(IndexOutOfBoundsException.class);
                assertThatThrownBy(() -> memory.put(offset, new byte[4], 0, 4))
                        .isInstanceOf(IndexOutOfBoundsException.class);
            }
        }
    }

    @EveryBinding
    void closeReleasesTheFileAndLaterUseThrows(Binding binding) throws Exception {
        Memory memory = mapFile(binding, 4096);
        assertThat(Files.readString(Path.of("/proc/self/maps"))).contains(file().toString());
        memory.close();
        memory.close();

        assertThat(Files.readString(Path.of("/proc/self/maps"))).doesNotContain(file().toString());
        assertThatIllegalStateException().isThrownBy(() -> memory.read(0, Width.BYTE));
        assertThatIllegalStateException().isThrownBy(() -> memory.write(0, Width.BYTE, 0));
        assertThatIllegalStateException().isThrownBy(() -> memory.get(0, new byte[1], 0, 1));
        assertThatIllegalStateException().isThrownBy(() -> memory.put(0, new byte[1], 0, 1));
    }

    @EveryBinding
    void anAccessThatRacesWithCloseThrowsAndNeverInventsAValue(Binding binding) throws Exception {
        for (int round = 0; round < 50; round++) {
            Memory memory = binding.kernel().allocate(4096);
            MappedWord word = memory.wordAt(0, cause -> cause);
            word.write(7);
            boolean byWord = round % 2 == 0;
            CountDownLatch running = new CountDownLatch(1);
            CompletableFuture<Void> reader = CompletableFuture.runAsync(() -> {
                for (int i = 0; (byWord ? word.read() : memory.read(0, Width.DWORD)) == 7; i++) {
                    if (byWord) {
                        word.write(7);
                    } else {
                        memory.write(8, Width.QWORD, i);
                    }
                    if (i == 5000) {
                        running.countDown();
                    }
                }
            });
            assertThat(running.await(1, TimeUnit.MINUTES)).isTrue();
            memory.close();

            assertThatThrownBy(() -> reader.get(1, TimeUnit.MINUTES)).hasCauseInstanceOf(IllegalStateException.class);
        }
    }

    /** In a JVM of its own and interpreted, because compiled code is told late. */
    @EveryBinding
    void aBusErrorBecomesADeviceException(Binding binding) throws Exception {
        assertThat(ChildJvm.run(binding, WithdrawnMapping.class, file().toString()))
                .isEqualTo("DeviceException\n".repeat(5));
    }

    static final class WithdrawnMapping {
        public static void main(String[] arguments) throws Exception {
            Path empty = Files.write(Path.of(arguments[0]), new byte[0]);
            Memory memory = Kernel.system().openReadWrite(empty).map(0, 4096);
            List<Runnable> accesses = List.of(
                    () -> memory.wordAt(0, cause -> cause).read(),
                    () -> memory.wordAt(0, cause -> cause).write(0),
                    () -> memory.read(0, Width.BYTE),
                    () -> memory.write(0, Width.QWORD, 0),
                    () -> memory.get(0, new byte[100], 0, 100));
            for (Runnable access : accesses) {
                try {
                    access.run();
                } catch (RuntimeException e) {
                    System.out.println(e.getClass().getSimpleName());
                }
            }
        }
    }

    private Memory mapFile(Binding binding, long size) throws Exception {
        try (RandomAccessFile sparse = new RandomAccessFile(file().toFile(), "rw")) {
            sparse.setLength(size);
        }
        try (Descriptor descriptor = binding.kernel().openReadWrite(file())) {
            return descriptor.map(0, size);
        }
    }

    private Path file() {
        return folder.resolve("memory");
    }
}
