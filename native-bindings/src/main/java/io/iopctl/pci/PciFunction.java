package io.iopctl.pci;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * One PCI function, whatever is behind it: the kernel, a dump file or the emulator.
 *
 * <p>This layer does what it is told; the safety rules live in the driver. What a back end cannot do throws
 * {@link io.iopctl.error.UnavailableException} with the reason.
 */
public interface PciFunction extends AutoCloseable {
    /** The device as a user would name it, such as {@code vfio:0000:03:00.0}. */
    String name();

    PciAddress address();

    /** Configuration space. Its size is what can really be read: 64 bytes without privilege. Up to 32 bits wide. */
    Region config();

    /** The BARs that exist and whose size is known. Makes no bus access. */
    List<Bar> bars();

    /** Maps a BAR on first use, and returns the same region from then on. */
    Region bar(int index);

    /** The expansion ROM. Reading it switches the ROM BAR on and off again. */
    byte[] readRom();

    /** The kernel driver that is bound, if any. */
    Optional<String> kernelDriver();

    /**
     * The folder, possibly not made yet, where processes that share this function keep its lock and journal. Empty
     * when no other process can reach the function.
     */
    Optional<Path> runDirectory();

    /** Why this back end offers no DMA, with the cure. Empty when it does. */
    Optional<String> whyNoDma();

    /**
     * Allocates memory that the device can reach. Bus mastering is left to the caller.
     *
     * @param addressBits how many address bits the device drives
     */
    DmaBuffer allocateDma(int size, int addressBits);

    /** How many vectors this back end can deliver in a mode; 0 if none. */
    int interruptCount(InterruptMode mode);

    /** Enables the first {@code count} vectors. Only one mode can be on at a time. */
    InterruptVectors enableInterrupts(InterruptMode mode, int count);

    /** Whether the kernel programs the MSI-X table, so that nobody else may write it. */
    boolean kernelOwnsMsixTable();

    /** Resets the function by the host's method, which restores the standard part of configuration space. */
    void reset();

    /** Disables interrupts and frees mappings and DMA memory. Closing twice is harmless. */
    @Override
    void close();
}
