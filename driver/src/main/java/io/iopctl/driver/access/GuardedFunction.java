package io.iopctl.driver.access;

import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.pci.Bar;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A function under the safety rules: writes pass the {@link WriteGate}, and all ones is explained, not returned. */
public final class GuardedFunction implements PciFunction {
    private final PciFunction function;
    private final WriteGate gate;
    private final Liveness liveness;
    private final Region config;
    private final Map<Integer, Region> bars = new HashMap<>();
    private BarWriteCheck barWriteCheck = (bar, offset, width) -> {};
    private @Nullable List<Bar> enumerated;
    private int configVersion;
    private boolean deferring;
    private @Nullable Runnable deferredExplanation;

    /** Sees each write to a BAR first, and may refuse it by throwing. */
    @FunctionalInterface
    public interface BarWriteCheck {
        void check(int bar, long offset, Width width);
    }

    public GuardedFunction(PciFunction function, WriteGate gate) {
        this.function = function;
        this.gate = gate;
        this.liveness = new Liveness(function.name(), new ConfigSpace(function.config()));
        this.config = new GuardedConfig(function.config());
    }

    public WriteGate gate() {
        return gate;
    }

    public Liveness liveness() {
        return liveness;
    }

    /** Changes whenever configuration space may have, so that what was read from it can be cached until then. */
    public int configVersion() {
        return configVersion;
    }

    /** Reports a change that did not come through {@link #config()}. */
    public void configChanged() {
        configVersion++;
    }

    /** Makes many reads, and asks only at their end whether the all ones among them were true values. */
    public void explainingAllOnesOnce(Runnable reads) {
        deferring = true;
        try {
            reads.run();
            explainDeferred();
        } finally {
            deferring = false;
            deferredExplanation = null;
        }
    }

    private void explainDeferred() {
        Runnable explanation = deferredExplanation;
        deferredExplanation = null;
        if (explanation != null) {
            explanation.run();
        }
    }

    public void checkBarWritesWith(BarWriteCheck check) {
        barWriteCheck = check;
    }

    @Override
    public String name() {
        return function.name();
    }

    @Override
    public PciAddress address() {
        return function.address();
    }

    @Override
    public Region config() {
        return config;
    }

    @Override
    public List<Bar> bars() {
        if (enumerated == null) {
            enumerated = function.bars();
        }
        return enumerated;
    }

    @Override
    public Region bar(int index) {
        return bars.computeIfAbsent(index, unused -> {
            Region region = function.bar(index);
            return new GuardedBar(
                    region,
                    bars().stream()
                            .filter(bar -> bar.index() == index)
                            .findFirst()
                            .orElseThrow());
        });
    }

    @Override
    public byte[] readRom() {
        gate.admitForReal("switch the expansion ROM on");
        return function.readRom();
    }

    @Override
    public Optional<String> kernelDriver() {
        return function.kernelDriver();
    }

    @Override
    public Optional<Path> runDirectory() {
        return function.runDirectory();
    }

    @Override
    public Optional<String> whyNoDma() {
        return function.whyNoDma();
    }

    @Override
    public DmaBuffer allocateDma(int size, int addressBits) {
        return function.allocateDma(size, addressBits);
    }

    @Override
    public int interruptCount(InterruptMode mode) {
        return function.interruptCount(mode);
    }

    @Override
    public InterruptVectors enableInterrupts(InterruptMode mode, int count) {
        gate.admitForReal("enable interrupts");
        configChanged();
        return function.enableInterrupts(mode, count);
    }

    @Override
    public boolean kernelOwnsMsixTable() {
        return function.kernelOwnsMsixTable();
    }

    @Override
    public void reset() {
        gate.admitForReal("reset the function");
        configChanged();
        function.reset();
    }

    @Override
    public void close() {
        try (gate) {
            function.close();
        }
    }

    private abstract static class Guarded implements Region {
        final Region region;

        Guarded(Region region) {
            this.region = region;
        }

        @Override
        public String name() {
            return region.name();
        }

        @Override
        public long size() {
            return region.size();
        }

        @Override
        public void checkAccess(long offset, Width width) {
            region.checkAccess(offset, width);
        }
    }

    private final class GuardedConfig extends Guarded {
        GuardedConfig(Region region) {
            super(region);
        }

        @Override
        public long read(long offset, Width width) {
            long value = region.read(offset, width);
            if (value == width.allOnes()) {
                liveness.checkPresent();
            }
            return value;
        }

        @Override
        public void write(long offset, Width width, long value) {
            gate.write(region, offset, width, value);
            configChanged();
        }
    }

    private final class GuardedBar extends Guarded {
        private final Bar bar;
        private int checkedVersion = configVersion - 1;

        GuardedBar(Region region, Bar bar) {
            super(region);
            this.bar = bar;
        }

        @Override
        public long read(long offset, Width width) {
            checkReady();
            long value = region.read(offset, width);
            if (value == width.allOnes() && deferredExplanation == null) {
                deferredExplanation = () -> liveness.explainAllOnes(bar, offset);
                if (!deferring) {
                    explainDeferred();
                }
            }
            return value;
        }

        @Override
        public void write(long offset, Width width, long value) {
            barWriteCheck.check(bar.index(), offset, width);
            checkReady();
            gate.write(region, offset, width, value);
        }

        private void checkReady() {
            if (checkedVersion != configVersion) {
                // First, as the check takes an abort that has just happened for an old one.
                explainDeferred();
                liveness.checkReadyFor(bar);
                checkedVersion = configVersion;
            }
        }
    }
}
