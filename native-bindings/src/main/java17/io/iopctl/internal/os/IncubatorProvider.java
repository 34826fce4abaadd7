package io.iopctl.internal.os;

/** Java 17's Panama for memory, and JNA for calls, because the incubator cannot capture errno. */
final class IncubatorProvider extends JnaProvider {
    @Override
    public Memory adopt(long address, long size) {
        return new IncubatorMemory(address, size, () -> munmap(address, size));
    }
}
