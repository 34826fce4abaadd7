package io.iopctl.driver.internal;

import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.internal.forward.ForwardingFunction;
import io.iopctl.internal.forward.ForwardingRegion;
import io.iopctl.internal.os.MappedWord;
import io.iopctl.pci.Bar;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.InterruptVectors;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A function under the safety rules: writes pass the {@link WriteGate}, and all ones is explained, not returned. */
public final class GuardedFunction extends ForwardingFunction {
    private final WriteGate gate;
    private final Liveness liveness;
    private final Region config;
    private final Map<Integer, Region> bars = new HashMap<>();
    private BarWatcher watcher = (bar, offset, width) -> Optional.empty();
    private @Nullable List<Bar> enumerated;
    private int configVersion;
    private boolean deferring;
    private @Nullable Runnable deferredExplanation;

    public GuardedFunction(PciFunction function, WriteGate gate) {
        super(function);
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
        gate.revokeShortcuts();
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

    public void watchBarsWith(BarWatcher chosen) {
        watcher = chosen;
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
    public DmaBuffer allocateDma(int size, int addressBits) {
        return function.allocateDma(size, addressBits);
    }

    @Override
    public InterruptVectors enableInterrupts(InterruptMode mode, int count) {
        gate.admitForReal("enable interrupts");
        configChanged();
        return function.enableInterrupts(mode, count);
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

    private final class GuardedConfig extends ForwardingRegion {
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

    private final class GuardedBar extends ForwardingRegion implements Shortcut.Source {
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
            if (value == width.allOnes()) {
                explainAllOnes(offset);
            }
            return value;
        }

        @Override
        public void write(long offset, Width width, long value) {
            watcher.beforeWrite(bar.index(), offset, width).ifPresent(Runnable::run);
            checkReady();
            gate.write(region, offset, width, value);
        }

        @Override
        public @Nullable Shortcut shortcutTo(long offset) {
            MappedWord word = checkedVersion == configVersion && region instanceof MappedWord.Source mapping
                    ? mapping.wordAt(offset)
                    : null;
            return word == null
                    ? null
                    : new Shortcut(
                            word,
                            () -> explainAllOnes(offset),
                            () -> watcher.beforeWrite(bar.index(), offset, Width.DWORD)
                                    .isPresent());
        }

        private void explainAllOnes(long offset) {
            if (deferredExplanation == null) {
                deferredExplanation = () -> liveness.explainAllOnes(bar, offset);
                if (!deferring) {
                    explainDeferred();
                }
            }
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
