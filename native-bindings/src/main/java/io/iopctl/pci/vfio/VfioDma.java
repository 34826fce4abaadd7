package io.iopctl.pci.vfio;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.linux.Attempt;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Errno;
import io.iopctl.internal.os.Kernel;
import io.iopctl.internal.os.Memory;
import io.iopctl.internal.os.ThisProcess;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.DmaBuffer;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;

/** The DMA mappings of one container. */
final class VfioDma implements AutoCloseable {
    static final String NO_IOMMU = "VFIO is in no-IOMMU mode, which offers no DMA: enable the IOMMU";

    private final String name;
    private final Kernel kernel;
    private final Descriptor container;
    private final IovaSpace space;
    private final Set<Buffer> buffers = new LinkedHashSet<>();

    VfioDma(String name, Kernel kernel, Descriptor container) {
        this.name = name;
        this.kernel = kernel;
        this.container = container;
        byte[] info = new Attempt(name, "ask for the IOMMU's ranges")
                .get(() -> Requests.query(container, Uapi.IOMMU_GET_INFO, Requests.of(Uapi.IOMMU_INFO)));
        space = IovaSpace.of(info, kernel.pageSize());
    }

    synchronized DmaBuffer allocate(int size, int addressBits) {
        if (size < 1 || addressBits < 1 || addressBits > Long.SIZE) {
            throw new BadInputException("DMA memory needs a positive size and 1 to 64 address bits, not " + size
                    + " bytes and " + addressBits + " bits");
        }
        long length = space.roundUp(size);
        Attempt attempt = new Attempt(name, "map " + Numbers.size(length) + " for DMA");
        long iova = space.reserve(length, addressBits)
                .orElseThrow(() -> attempt.failure("the IOMMU has no such room within " + addressBits
                        + " address bits; free other buffers, or ask for less"));
        Cleanup undo = new Cleanup();
        undo.add(() -> space.release(iova));
        return undo.undoOnFailure(() -> {
            Memory memory = attempt.get(() -> kernel.allocate(length));
            undo.add(memory::close);
            map(attempt, memory, iova);
            Buffer buffer = new Buffer(memory, iova, size);
            buffers.add(buffer);
            return buffer;
        });
    }

    @Override
    public synchronized void close() {
        try (Cleanup all = new Cleanup()) {
            buffers.forEach(buffer -> all.add(buffer::close));
        }
    }

    private void map(Attempt attempt, Memory memory, long iova) {
        byte[] request = Requests.of(Uapi.DMA_MAP);
        Uapi.MAP_FLAGS.set(request, Uapi.DMA_MAP_FLAG_READ | Uapi.DMA_MAP_FLAG_WRITE);
        Uapi.MAP_VADDR.set(request, memory.address());
        Uapi.MAP_IOVA.set(request, iova);
        Uapi.MAP_SIZE.set(request, memory.size());
        attempt.on(Errno.ENOMEM, () -> whyNotLocked(memory.size()))
                .on(Errno.EINVAL, "the IOMMU refused the alignment, or reserves the address; dmesg may say which")
                .on(Errno.EEXIST, "the address overlaps another mapping; open the function again")
                .on(Errno.ENOSPC, "there are too many mappings; use fewer, or raise vfio_iommu_type1.dma_entry_limit")
                .on(Errno.ENOTTY, NO_IOMMU)
                .run(() -> container.ioctl(Uapi.IOMMU_MAP_DMA, request));
    }

    private String whyNotLocked(long more) {
        long needed = more
                + buffers.stream().mapToLong(buffer -> buffer.memory.size()).sum();
        OptionalLong allowed = ThisProcess.lockableBytes();
        return "it needs " + Numbers.size(needed) + " of locked memory in all, and "
                + (allowed.isPresent() ? Numbers.size(allowed.getAsLong()) : "any amount") + " is allowed; "
                + (needed > allowed.orElse(Long.MAX_VALUE)
                        ? "raise `ulimit -l` to " + needed / 1024 + " or more (memlock in /etc/security/limits.conf)"
                        : "free some memory, or raise `ulimit -l` if this process locks more elsewhere");
    }

    private synchronized void free(Buffer buffer) {
        if (!buffers.remove(buffer)) {
            return;
        }
        byte[] request = Requests.of(Uapi.DMA_UNMAP);
        Uapi.UNMAP_IOVA.set(request, buffer.iova);
        Uapi.UNMAP_SIZE.set(request, buffer.memory.size());
        // Should the unmap fail, the kernel keeps the pages pinned, so letting go of them is still safe.
        try (buffer.memory) {
            new Attempt(name, "unmap DMA memory").run(() -> container.ioctl(Uapi.IOMMU_UNMAP_DMA, request));
            space.release(buffer.iova);
        }
    }

    private final class Buffer implements DmaBuffer {
        private final Memory memory;
        private final long iova;
        private final int size;

        Buffer(Memory memory, long iova, int size) {
            this.memory = memory;
            this.iova = iova;
            this.size = size;
        }

        @Override
        public long deviceAddress() {
            return iova;
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        public void get(int offset, byte[] target, int targetOffset, int length) {
            memory.get(Objects.checkFromIndexSize(offset, length, size), target, targetOffset, length);
        }

        @Override
        public void put(int offset, byte[] source, int sourceOffset, int length) {
            memory.put(Objects.checkFromIndexSize(offset, length, size), source, sourceOffset, length);
        }

        @Override
        public void close() {
            free(this);
        }
    }
}
