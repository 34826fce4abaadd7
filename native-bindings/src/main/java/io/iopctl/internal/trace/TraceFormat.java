package io.iopctl.internal.trace;

import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.IopException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.InterruptMode;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.util.Base64;
import java.util.zip.CRC32;

/**
 * The words of a trace. After the header, each line is {@code SECONDS REQUEST [= ANSWER] [# NAME]}, so the recorder and
 * the replay need only agree on how a request is spelt.
 */
final class TraceFormat {
    static final String MAGIC = "iopctl-trace";
    static final String VERSION = "1";
    static final String END_OF_HEADER = "accesses";
    static final String ANSWER = " = ";
    static final String NAME = "  # ";
    /** The readings that the driver took from its clock, which decide how often it polls. */
    static final String CLOCK = "clock";
    /** Says that the request on the line before threw. */
    static final String FAILED = "failed";

    static final String ROM = "rom";
    static final String RESET = "reset";
    static final String AWAIT = "irq await";
    static final String UNMASK = "irq unmask";
    static final String DISABLE = "irq disable";

    private TraceFormat() {}

    static String read(Region region, long offset, Width width) {
        return "read " + place(region, offset, width);
    }

    static String write(Region region, long offset, Width width, long value) {
        return "write " + place(region, offset, width) + " " + width.hex(value);
    }

    static String map(int bar) {
        return "map bar" + bar;
    }

    static String allocate(int size, int addressBits) {
        return "dma allocate " + size + " " + addressBits;
    }

    static String get(long address, int length) {
        return "dma get " + Hex.of(address) + " " + length;
    }

    /** What the host sends is only compared, so a checksum will do. */
    static String put(long address, byte[] source, int offset, int length) {
        CRC32 checksum = new CRC32();
        checksum.update(source, offset, length);
        return "dma put " + Hex.of(address) + " " + length + " " + Hex.of(checksum.getValue(), 8);
    }

    static String free(long address) {
        return "dma free " + Hex.of(address);
    }

    static String enable(InterruptMode mode, int count) {
        return "irq enable " + mode.label() + " " + count;
    }

    static String encode(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    static byte[] decode(String text) {
        return Base64.getDecoder().decode(text);
    }

    static String failure(IopException e) {
        String kind = e instanceof BadInputException
                ? "input"
                : e instanceof RefusedException
                        ? "refused"
                        : e instanceof UnavailableException
                                ? "unavailable"
                                : e instanceof CancelledException ? "cancelled" : "device";
        return FAILED + " " + kind + " " + oneLine(String.valueOf(e.getMessage()));
    }

    static IopException failure(String request) {
        String[] parts = request.split(" ", 3);
        String message = parts[parts.length - 1];
        return switch (parts[Math.min(1, parts.length - 1)]) {
            case "input" -> new BadInputException(message);
            case "refused" -> new RefusedException(message);
            case "unavailable" -> new UnavailableException(message);
            case "cancelled" -> new CancelledException();
            default -> new DeviceException(message);
        };
    }

    static String oneLine(String text) {
        return text.replaceAll("\\s+", " ").replace(ANSWER, "=").replace(" #", " ");
    }

    private static String place(Region region, long offset, Width width) {
        return region.name() + ":" + Hex.of(offset) + " " + width.bits();
    }
}
