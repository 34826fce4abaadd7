package io.iopctl.driver.irq;

import io.iopctl.driver.config.ConfigSpace;
import io.iopctl.driver.config.Msix;
import io.iopctl.driver.internal.GuardedFunction;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.stream.IntStream;

/** The MSI-X table and pending bits of any function. Under VFIO the kernel owns the table, and writes are refused. */
public final class MsixTable {
    private final Unit layout = RegisterMap.standardPci().unit("msix_entry");
    private final Field maskBit = layout.field("ENTRY_CONTROL", "MASK");
    private final GuardedFunction function;
    private final ConfigSpace config;
    private final Msix msix;
    private final Runnable beforeAccess;

    /** One vector. */
    public record Entry(int vector, long address, int data, boolean masked, boolean pending) {}

    /**
     * @param beforeAccess makes sure that the BARs show what the capability says they do
     * @hidden
     */
    @Internal
    public MsixTable(GuardedFunction function, ConfigSpace config, Runnable beforeAccess) {
        this.function = function;
        this.config = config;
        this.beforeAccess = beforeAccess;
        msix = config.msix()
                .orElseThrow(() -> new UnavailableException(function.name() + " lists no MSI-X capability"));
    }

    public int size() {
        return msix.vectors();
    }

    public Entry entry(int vector) {
        long address = handle(vector, "ENTRY_UPPER_ADDRESS").read() << Integer.SIZE
                | handle(vector, "ENTRY_ADDRESS").read();
        int pendingWord = function.bar(msix.pendingBar())
                .read32(msix.pendingOffset() + (long) (vector / Integer.SIZE) * Integer.BYTES);
        return new Entry(
                vector,
                address,
                handle(vector, "ENTRY_DATA").read32(),
                handle(vector, "ENTRY_CONTROL").read(maskBit) != 0,
                (pendingWord >>> (vector % Integer.SIZE) & 1) != 0);
    }

    public List<Entry> entries() {
        return IntStream.range(0, size()).mapToObj(this::entry).toList();
    }

    /** Sets a vector's message. The entry is masked while its words disagree, and then as it was. */
    public void program(int vector, long address, int data) {
        if (address % Integer.BYTES != 0) {
            throw new BadInputException("a message address is a multiple of 4, and " + Hex.of(address) + " is not");
        }
        requireWritable();
        RegisterHandle control = handle(vector, "ENTRY_CONTROL");
        long before = control.write(maskBit, 1);
        handle(vector, "ENTRY_ADDRESS").write32((int) address);
        handle(vector, "ENTRY_UPPER_ADDRESS").write(address >>> Integer.SIZE);
        handle(vector, "ENTRY_DATA").write32(data);
        control.write(before);
    }

    /** A masked vector sets its pending bit instead of sending its message (p429). */
    public void setMasked(int vector, boolean masked) {
        requireWritable();
        handle(vector, "ENTRY_CONTROL").write(maskBit, masked ? 1 : 0);
    }

    /** Masks or unmasks the whole function, apart from the entries' own bits. */
    public void setAllMasked(boolean masked) {
        requireWritable();
        Register control = RegisterMap.standardPci().unit("cap_msix").register("MSIX_CONTROL");
        config.handle(control).write(control.field("FUNCTION_MASK"), masked ? 1 : 0);
    }

    /**
     * The refusal for any write to a table that the kernel owns.
     *
     * @hidden
     */
    @Internal
    public static RefusedException ownedByKernel(String device) {
        return new RefusedException("refused to write the MSI-X table of " + device + ": under VFIO the kernel programs"
                + " it, and a wrong entry makes the board write anywhere. Mask causes in OIMR instead");
    }

    private void requireWritable() {
        if (function.kernelOwnsMsixTable()) {
            throw ownedByKernel(function.name());
        }
    }

    private RegisterHandle handle(int vector, String name) {
        if (vector < 0 || vector >= size()) {
            throw new BadInputException("there is no MSI-X vector " + vector + "; they go from 0 to " + (size() - 1));
        }
        beforeAccess.run();
        Register register = layout.register(name);
        long entry = msix.tableOffset() + vector * layout.constant("ENTRY_SIZE").value();
        return new RegisterHandle(register, function.bar(msix.tableBar()), entry + register.offset(), Side.HOST);
    }
}
