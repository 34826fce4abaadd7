package io.iopctl.guest;

import io.iopctl.internal.os.MappedWord;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Makes accesses that a compiler would love to drop, merge or narrow, and compares them with the device's own log.
 *
 * <p>Arguments: sysfs or vfio, the emulated board's address, its access log, and this JVM's compilation log.
 */
final class ExactAccesses {
    private static final int BAR = 2;
    private static final long SRAM = 0x28_0000;
    private static final int WARM_UP_ROUNDS = 400;

    private static long masked;

    private ExactAccesses() {}

    public static void main(String[] arguments) throws ClassNotFoundException {
        // C2 inlines a ByteBuffer's accessors only once this class from their signatures is loaded.
        Class.forName(
                Runtime.version().feature() == 17
                        ? "jdk.internal.misc.ScopedMemoryAccess$Scope"
                        : "jdk.internal.foreign.MemorySessionImpl");
        Function<PciAddress, PciFunction> open = arguments[0].equals("vfio") ? Guest::vfio : Guest.SYSFS::open;
        Path accessLog = Path.of(arguments[2]);
        Path compilerLog = Path.of(arguments[3]);
        try (PciFunction board = open.apply(PciAddress.parse(arguments[1]));
                PciFunction ram = open.apply(Guest.IVSHMEM)) {
            Guest.check("exact accesses at 8, 16, 32 and 64 bits, cold", () -> {
                compare(board.bar(BAR), accessLog);
                require(compilerEvents(compilerLog).isEmpty(), "a sequence was compiled already");
            });
            Guest.check("exact accesses at 8, 16, 32 and 64 bits, compiled by C2", () -> {
                Region scratch = ram.bar(BAR);
                for (int round = 0; round < WARM_UP_ROUNDS; round++) {
                    allWidths(scratch, 0);
                }
                List<String> before = compilerEvents(compilerLog);
                compare(board.bar(BAR), accessLog);
                requireCompiled(before);
                require(compilerEvents(compilerLog).equals(before), "a sequence left its compiled code");
            });
        }
    }

    private static void sequence(Region bar, long at, Width width) {
        bar.write(at, width, 0x11);
        bar.write(at, width, 0x22);
        bar.read(at, width);
        bar.read(at, width);
        masked += bar.read(at, width) & 0xFF;
        masked += bar.read(at, width) & 0xFFFF;
        masked += bar.read(at, width) >>> (width.bits() - Byte.SIZE);
        masked += (int) bar.read(at, width);
    }

    /** The same through the shortcut that a named register takes. */
    private static void sequenceOfWord(MappedWord word) {
        word.write(0x11);
        word.write(0x22);
        word.read();
        word.read();
        masked += word.read() & 0xFF;
        masked += word.read() & 0xFFFF;
        masked += word.read() >>> 24;
        masked += (short) word.read();
    }

    private static List<String> expected() {
        List<String> lines = new ArrayList<>();
        for (Width width : List.of(Width.BYTE, Width.WORD, Width.DWORD, Width.QWORD, Width.DWORD)) {
            String place = " bar2 0x280000 " + width.bits() + " ";
            lines.add("write" + place + width.hex(0x11));
            lines.add("write" + place + width.hex(0x22));
            IntStream.range(0, 6).forEach(read -> lines.add("read" + place + width.hex(0x22)));
        }
        return lines;
    }

    private static void sequenceOf8(Region bar, long at) {
        sequence(bar, at, Width.BYTE);
    }

    private static void sequenceOf16(Region bar, long at) {
        sequence(bar, at, Width.WORD);
    }

    private static void sequenceOf32(Region bar, long at) {
        sequence(bar, at, Width.DWORD);
    }

    private static void sequenceOf64(Region bar, long at) {
        sequence(bar, at, Width.QWORD);
    }

    private static void allWidths(Region bar, long at) {
        sequenceOf8(bar, at);
        sequenceOf16(bar, at);
        sequenceOf32(bar, at);
        sequenceOf64(bar, at);
        sequenceOfWord(((MappedWord.Source) bar).wordAt(at));
    }

    private static void compare(Region bar, Path accessLog) throws IOException {
        int start = Files.readAllLines(accessLog).size();
        allWidths(bar, SRAM);
        List<String> log = Files.readAllLines(accessLog);
        List<String> seen = log.subList(start, log.size());
        require(seen.equals(expected()), "the device saw:\n" + String.join("\n", seen));
    }

    /** Every compilation and deoptimization of a sequence. */
    private static List<String> compilerEvents(Path compilerLog) throws IOException {
        return Files.readAllLines(compilerLog).stream()
                .filter(line -> line.contains("sequenceOf"))
                .toList();
    }

    private static void requireCompiled(List<String> events) {
        for (String width : List.of("8", "16", "32", "64", "Word")) {
            String last = events.stream()
                    .filter(line -> line.contains("sequenceOf" + width))
                    .reduce("", (earlier, later) -> later);
            require(last.strip().endsWith("bytes)"), "no compiled code for " + width + ": " + events);
        }
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }
}
