package io.iopctl.internal.forward;

import io.iopctl.pci.Bar;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A function that describes itself as another does. What reaches the bus is left to the subclass. */
public abstract class ForwardingFunction implements PciFunction {
    protected final PciFunction function;

    protected ForwardingFunction(PciFunction function) {
        this.function = function;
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
    public List<Bar> bars() {
        return function.bars();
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
    public int interruptCount(InterruptMode mode) {
        return function.interruptCount(mode);
    }

    @Override
    public boolean kernelOwnsMsixTable() {
        return function.kernelOwnsMsixTable();
    }
}
