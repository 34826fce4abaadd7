package io.iopctl.bench;

import com.sun.jna.Pointer;
import io.iopctl.driver.Board;
import io.iopctl.driver.Location;
import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Kernel;
import io.iopctl.internal.os.Memory;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.Width;
import io.iopctl.pci.sysfs.Sysfs;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** What JMH runs, on the imitated sysfs that {@link SingleAccesses} has made. */
@State(Scope.Thread)
public class AccessLoops {
    static final String SYSFS_PROPERTY = "iopctl.bench.sysfs";
    static final PciAddress ADDRESS = PciAddress.parse("01:00.0");

    private final Path sysfs = Path.of(System.getProperty(SYSFS_PROPERTY));
    private final Location register = Board.open(Sysfs.at(sysfs).open(ADDRESS)).at("OIMR");
    private final Descriptor config = Kernel.system().openReadOnly(file(sysfs, "config"));
    private final Memory mapping =
            Kernel.system().openReadWrite(file(sysfs, "resource0")).map(0, 4096);
    private final Pointer pointer = new Pointer(mapping.address());
    private final byte[] dword = new byte[Integer.BYTES];
    private long value;

    static Path file(Path sysfs, String name) {
        return sysfs.resolve("bus/pci/devices/" + ADDRESS).resolve(name);
    }

    @Benchmark
    public long read() {
        return register.read();
    }

    @Benchmark
    public void write() {
        register.write(value);
    }

    @Benchmark
    public long bareRead() {
        return mapping.read(0, Width.DWORD);
    }

    @Benchmark
    public int pointerRead() {
        return pointer.getInt(0);
    }

    @Benchmark
    public int configRead() {
        return config.readAt(0, dword);
    }
}
