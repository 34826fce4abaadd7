package io.iopctl.internal.trace;

import io.iopctl.internal.forward.ForwardingFunction;
import io.iopctl.internal.forward.ForwardingRegion;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** Passes everything on to a function, and logs it. */
final class RecordedFunction extends ForwardingFunction {
    private final TraceRecorder trace;
    private final TraceRecorder.Namer namer;
    private final Region config;
    private final Map<Integer, Region> bars = new HashMap<>();

    RecordedFunction(PciFunction function, TraceRecorder trace, TraceRecorder.Namer namer) {
        super(function);
        this.trace = trace;
        this.namer = namer;
        config = new RecordedRegion(function.config());
    }

    @Override
    public Region config() {
        return config;
    }

    @Override
    public Region bar(int index) {
        return bars.computeIfAbsent(
                index,
                unused -> new RecordedRegion(
                        ask(TraceFormat.map(index), () -> function.bar(index), region -> Hex.of(region.size()))));
    }

    @Override
    public byte[] readRom() {
        return ask(TraceFormat.ROM, function::readRom, TraceFormat::encode);
    }

    @Override
    public DmaBuffer allocateDma(int size, int addressBits) {
        return new RecordedBuffer(ask(
                TraceFormat.allocate(size, addressBits),
                () -> function.allocateDma(size, addressBits),
                buffer -> Hex.of(buffer.deviceAddress())));
    }

    @Override
    public InterruptVectors enableInterrupts(InterruptMode mode, int count) {
        return new RecordedVectors(
                ask(TraceFormat.enable(mode, count), () -> function.enableInterrupts(mode, count), unused -> "on"));
    }

    @Override
    public void reset() {
        trace.before(TraceFormat.RESET, "", function::reset);
    }

    @Override
    public void close() {
        try (trace) {
            function.close();
        }
    }

    private <T> T ask(String request, Supplier<T> action, Function<T, String> answer) {
        return trace.after(request, action, answer, unused -> "");
    }

    private final class RecordedRegion extends ForwardingRegion {
        RecordedRegion(Region region) {
            super(region);
        }

        @Override
        public long read(long offset, Width width) {
            return trace.after(
                    TraceFormat.read(region, offset, width),
                    () -> region.read(offset, width),
                    width::hex,
                    value -> namer.name(name(), offset, width, value));
        }

        @Override
        public void write(long offset, Width width, long value) {
            trace.before(
                    TraceFormat.write(region, offset, width, value),
                    namer.name(name(), offset, width, value),
                    () -> region.write(offset, width, value));
        }
    }

    private final class RecordedBuffer implements DmaBuffer {
        private final DmaBuffer buffer;

        RecordedBuffer(DmaBuffer buffer) {
            this.buffer = buffer;
        }

        @Override
        public long deviceAddress() {
            return buffer.deviceAddress();
        }

        @Override
        public int size() {
            return buffer.size();
        }

        @Override
        public void get(int offset, byte[] target, int targetOffset, int length) {
            Supplier<byte[]> copy = () -> {
                buffer.get(offset, target, targetOffset, length);
                return Arrays.copyOfRange(target, targetOffset, targetOffset + length);
            };
            ask(TraceFormat.get(deviceAddress() + offset, length), copy, TraceFormat::encode);
        }

        @Override
        public void put(int offset, byte[] source, int sourceOffset, int length) {
            trace.before(
                    TraceFormat.put(deviceAddress() + offset, source, sourceOffset, length),
                    "",
                    () -> buffer.put(offset, source, sourceOffset, length));
        }

        @Override
        public void close() {
            trace.before(TraceFormat.free(deviceAddress()), "", buffer::close);
        }
    }

    private final class RecordedVectors implements InterruptVectors {
        private final InterruptVectors vectors;

        RecordedVectors(InterruptVectors vectors) {
            this.vectors = vectors;
        }

        @Override
        public long await(Duration timeout) {
            return ask(TraceFormat.AWAIT, () -> vectors.await(timeout), fired -> Hex.of(fired));
        }

        @Override
        public void unmask() {
            trace.before(TraceFormat.UNMASK, "", vectors::unmask);
        }

        @Override
        public void close() {
            trace.before(TraceFormat.DISABLE, "", vectors::close);
        }
    }
}
