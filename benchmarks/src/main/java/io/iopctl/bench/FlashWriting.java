package io.iopctl.bench;

import io.iopctl.driver.Board;
import io.iopctl.driver.BoardOptions;
import io.iopctl.emulator.Emulator;
import io.iopctl.emulator.EmulatorOptions;
import io.iopctl.emulator.FlashCounts;
import io.iopctl.firmware.BoardFlash;
import io.iopctl.firmware.image.Image;
import io.iopctl.firmware.update.Claim;
import io.iopctl.firmware.update.FlashUpdater;
import io.iopctl.firmware.update.Permission;
import io.iopctl.firmware.update.Progress;
import io.iopctl.internal.text.Numbers;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.Clock;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Replaces every block of the emulated flash in real time, from probe to verification, and then writes it again. */
final class FlashWriting {
    private FlashWriting() {}

    /** Real time, after a start in which waiting costs nothing. */
    private static final class SkippingClock implements Clock {
        private long offset;
        private boolean real;

        void becomeReal() {
            offset -= System.nanoTime();
            real = true;
        }

        @Override
        public long nanos() {
            return real ? offset + System.nanoTime() : offset;
        }

        @Override
        public void pause(long nanos) {
            if (real) {
                Clock.SYSTEM.pause(nanos);
            } else {
                offset += nanos;
            }
        }
    }

    static List<Row> run(Path scratch) {
        SkippingClock clock = new SkippingClock();
        RegisterMap map = RegisterMap.chip().with(Emulator.standIn());
        Emulator emulator = Emulator.open(EmulatorOptions.parse("timing=real"), map, clock);
        try (Board board = Board.open(emulator, BoardOptions.defaults().map(map).clock(clock))) {
            int size = (int) BoardFlash.of(board).probe().array().size();
            write(board, scratch, Image.of(0, Benchmarks.noise(size, 1)));
            Image image = Image.of(0, Benchmarks.noise(size, 2));

            clock.becomeReal();
            FlashCounts before = emulator.flashCounts();
            long start = System.nanoTime();
            write(board, scratch, image);
            double wall = (System.nanoTime() - start) / 1e9;
            FlashCounts first = emulator.flashCounts();
            write(board, scratch, image);
            FlashCounts second = emulator.flashCounts();

            double busy = first.busyTime().minus(before.busyTime()).toNanos() / 1e9;
            return List.of(
                    new Row(
                            "full write of " + Numbers.size(size),
                            "s",
                            wall,
                            "chip's busy time",
                            busy,
                            Row.Goal.atMost(1.05)),
                    new Row(
                            "rewrite: erases and programs",
                            "",
                            operations(first, second),
                            "first write",
                            operations(before, first),
                            Row.Goal.atMost(0)));
        }
    }

    private static void write(Board board, Path backups, Image image) {
        FlashUpdater updater = BoardFlash.of(board).updater(backups, Progress.NONE);
        updater.apply(updater.planWrite(image, Claim.CHECK), Set.of(Permission.BOOT_REGION));
    }

    private static double operations(FlashCounts from, FlashCounts to) {
        return (double) (to.erases() - from.erases() + to.programs() - from.programs());
    }
}
