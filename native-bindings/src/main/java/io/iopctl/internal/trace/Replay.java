package io.iopctl.internal.trace;

import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Bar;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.time.Clock;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A function that answers from a trace. The first request that differs from the recording throws a
 * {@link DeviceException} that names the line, as does closing it before the trace has ended.
 */
public final class Replay implements PciFunction {
    private final Path file;
    private final TraceHeader header;
    private final Playback playback;
    private final Region config;
    private final Map<Integer, Region> bars = new HashMap<>();
    private boolean closed;

    private Replay(Path file, TraceReader reader) {
        this.file = file;
        header = reader.header();
        playback = new Playback(file, reader);
        config = new ReplayedRegion("cfg", header.configSize());
    }

    public static Replay open(Path file) {
        TraceReader reader = new TraceReader(file);
        Cleanup undo = new Cleanup();
        undo.add(reader::close);
        return undo.undoOnFailure(() -> new Replay(file, reader));
    }

    /** The name of the device that a trace was taken from. */
    public static String recordedDevice(Path file) {
        try (TraceReader reader = new TraceReader(file)) {
            return reader.header().device();
        }
    }

    /** Gives the driver the times that it saw while recording, and never sleeps. */
    public Clock clock() {
        return playback;
    }

    @Override
    public String name() {
        return "replay:" + file;
    }

    @Override
    public PciAddress address() {
        return header.address();
    }

    @Override
    public Region config() {
        return config;
    }

    @Override
    public List<Bar> bars() {
        return header.bars();
    }

    @Override
    public Region bar(int index) {
        return bars.computeIfAbsent(
                index,
                unused -> new ReplayedRegion("bar" + index, playback.answer(TraceFormat.map(index), Numbers::parse)));
    }

    @Override
    public byte[] readRom() {
        return playback.answer(TraceFormat.ROM, TraceFormat::decode);
    }

    @Override
    public Optional<String> kernelDriver() {
        return header.driver();
    }

    @Override
    public Optional<Path> runDirectory() {
        return Optional.empty();
    }

    @Override
    public Optional<String> whyNoDma() {
        return header.whyNoDma();
    }

    @Override
    public DmaBuffer allocateDma(int size, int addressBits) {
        return new ReplayedBuffer(
                playback, playback.answer(TraceFormat.allocate(size, addressBits), Numbers::parse), size);
    }

    @Override
    public int interruptCount(InterruptMode mode) {
        return header.vectors().getOrDefault(mode, 0);
    }

    @Override
    public InterruptVectors enableInterrupts(InterruptMode mode, int count) {
        playback.expect(TraceFormat.enable(mode, count));
        return new ReplayedVectors(playback);
    }

    @Override
    public boolean kernelOwnsMsixTable() {
        return header.kernelOwnsMsixTable();
    }

    @Override
    public void reset() {
        playback.expect(TraceFormat.RESET);
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            playback.finish();
        }
    }

    private final class ReplayedRegion implements Region {
        private final String name;
        private final long size;

        ReplayedRegion(String name, long size) {
            this.name = name;
            this.size = size;
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public long size() {
            return size;
        }

        @Override
        public long read(long offset, Width width) {
            return playback.answer(TraceFormat.read(this, offset, width), Numbers::parse) & width.allOnes();
        }

        @Override
        public void write(long offset, Width width, long value) {
            playback.expect(TraceFormat.write(this, offset, width, value));
        }
    }

    private record ReplayedBuffer(Playback playback, long deviceAddress, int size) implements DmaBuffer {
        @Override
        public void get(int offset, byte[] target, int targetOffset, int length) {
            ByteBuffer recorded = playback.answer(
                    TraceFormat.get(deviceAddress + offset, length),
                    text -> ByteBuffer.wrap(TraceFormat.decode(text), 0, length));
            recorded.get(target, targetOffset, length);
        }

        @Override
        public void put(int offset, byte[] source, int sourceOffset, int length) {
            playback.expect(TraceFormat.put(deviceAddress + offset, source, sourceOffset, length));
        }

        @Override
        public void close() {
            playback.expect(TraceFormat.free(deviceAddress));
        }
    }

    private record ReplayedVectors(Playback playback) implements InterruptVectors {
        @Override
        public long await(Duration timeout) {
            return playback.answer(TraceFormat.AWAIT, Numbers::parse);
        }

        @Override
        public void unmask() {
            playback.expect(TraceFormat.UNMASK);
        }

        @Override
        public void close() {
            playback.expect(TraceFormat.DISABLE);
        }
    }
}
