package io.iopctl.cli.selftest;

import io.iopctl.driver.pbi.FlashWindow;
import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import io.iopctl.firmware.BoardFlash;
import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.firmware.flash.FlashException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flash. Only a block that the user names is ever erased. */
final class FlashChecks {
    private static final int SAMPLE_BYTES = 4096;

    private FlashChecks() {}

    /** What the user allows these tests to touch. */
    static final class Options {
        @Option(
                names = "--flash-block",
                paramLabel = "N",
                description =
                        "A scratch block that the flash test may erase. Its contents are put back, with no backup.")
        @Nullable
        Integer block;
    }

    static List<Check> all() {
        return List.of(
                Check.reading("flash.read", FlashChecks::read),
                Check.writing("flash.query", FlashChecks::query),
                Check.writing("flash.scratch", FlashChecks::scratch));
    }

    /** Wait states that are too short, or a chip that is busy, show as data that changes between reads. */
    private static String read(Probe probe) {
        BoardFlash flash = BoardFlash.of(probe.board());
        FlashWindow window = flash.window();
        int length = (int) Math.min(SAMPLE_BYTES, window.region().size());
        int at = Arrays.mismatch(
                flash.unprobed().read(0, length), flash.unprobed().read(0, length));
        if (at >= 0) {
            throw new CheckFailure(
                    "flash:" + Hex.of(at) + " changed between two reads; check the wait states with 'iopctl pbi'",
                    Diagnosis.of("flash-unstable").at(at));
        }
        return "the first " + Numbers.size(length) + " at bus:" + Hex.of(window.base()) + " read the same twice";
    }

    private static String query(Probe probe) {
        Flash flash = probe(probe);
        probe.measure("size", flash.chip().size(), "bytes");
        probe.measure("locked", flash.lockedBlocks().size(), "blocks");
        return flash.chip().toString();
    }

    /** Every bit must erase to 1 and program to 0, and no two words may share their cells. */
    private static String scratch(Probe probe) {
        Integer index = probe.options().flash.block;
        if (index == null) {
            throw new UnavailableException("name a block that may be erased, with --flash-block N");
        }
        probe.dependsOn("flash.");
        Flash flash = probe(probe);
        Block block = flash.block(index);
        if (block.offset() < BoardFlash.of(probe.board()).window().bootRegionSize()) {
            throw new BadInputException(block + " is in the boot region, so it is no scratch block");
        }
        try {
            String result = flash.whileUnlocked(List.of(block), () -> exercise(flash, block));
            probe.measure("tested", block.size(), "bytes");
            return result;
        } catch (FlashException e) {
            throw diagnose(e, flash, block, flash.read(block));
        }
    }

    private static String exercise(Flash flash, Block block) {
        byte[] original = flash.read(block);
        byte[] erased = Flash.erased(block.size());
        byte[] zeros = new byte[block.size()];
        byte[] noise = new byte[block.size()];
        new Random(block.offset()).nextBytes(noise);
        try (Cleanup cleanup = new Cleanup()) {
            cleanup.add(() -> putBack(flash, block, original));
            attempt(flash, block, erased, () -> flash.erase(block));
            attempt(flash, block, noise, () -> flash.program(block, erased, noise));
            attempt(flash, block, zeros, () -> flash.program(block, noise, zeros));
        }
        return "every bit of " + block + " erases and programs; its contents are back";
    }

    private static Flash probe(Probe probe) {
        BoardFlash flash = BoardFlash.of(probe.board());
        try {
            return flash.probe();
        } catch (DeviceException e) {
            throw new CheckFailure(String.valueOf(e.getMessage()));
        }
    }

    /** A bit that will not erase was 0 in the original too, so programming goes ahead whatever the erase says. */
    private static void putBack(Flash flash, Block block, byte[] original) {
        if (!Arrays.equals(flash.read(block), original)) {
            try (Cleanup cleanup = new Cleanup()) {
                cleanup.add(
                        () -> attempt(flash, block, original, () -> flash.program(block, flash.read(block), original)));
                flash.erase(block);
            }
        }
    }

    /** Runs an operation after which the block should hold {@code wanted}. */
    private static void attempt(Flash flash, Block block, byte[] wanted, Runnable operation) {
        try {
            operation.run();
            flash.verify(block, wanted);
        } catch (FlashException e) {
            throw diagnose(e, flash, block, wanted);
        }
    }

    private static CheckFailure diagnose(FlashException failure, Flash flash, Block block, byte[] wanted) {
        String message = String.valueOf(failure.getMessage());
        return switch (failure.kind()) {
            case LOW_VOLTAGE -> new CheckFailure(message, Diagnosis.of("flash-vpp"));
            case LOCKED ->
                new CheckFailure(message, Diagnosis.of("flash-locked").at(block.offset()));
            case ERASE, PROGRAM, MISMATCH -> wrongBit(message, block, flash.read(block), wanted);
            default -> new CheckFailure(message);
        };
    }

    private static CheckFailure wrongBit(String message, Block block, byte[] found, byte[] wanted) {
        int at = Arrays.mismatch(found, wanted);
        if (at < 0) {
            return new CheckFailure(message);
        }
        int bit = Integer.numberOfTrailingZeros(found[at] ^ wanted[at]);
        return new CheckFailure(
                "bit " + bit + " of flash:" + Hex.of(block.offset() + at) + " is wrong: " + message,
                Diagnosis.of("flash-stuck").at(block.offset() + at).with("bit", bit));
    }
}
