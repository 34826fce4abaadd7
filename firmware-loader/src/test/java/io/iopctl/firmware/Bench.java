package io.iopctl.firmware;

import io.iopctl.driver.internal.Slice;
import io.iopctl.emulator.Emulator;
import io.iopctl.emulator.EmulatorOptions;
import io.iopctl.error.DeviceException;
import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.firmware.flash.FlashArray;
import io.iopctl.firmware.image.Image;
import io.iopctl.firmware.update.Claim;
import io.iopctl.firmware.update.FlashUpdater;
import io.iopctl.firmware.update.Progress;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.time.ManualClock;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/** An emulated board's flash, straight on its BAR, through a socket that a test can tamper with. */
public final class Bench implements Region, AutoCloseable {
    private static final RegisterMap MAP = RegisterMap.chip().with(Emulator.standIn());
    private static final int FLASH_BAR = 4;

    public final ManualClock clock = new ManualClock();
    public final Emulator emulator;

    private final Region region;
    private final Width width;
    private long writesLeft = Long.MAX_VALUE;

    /** Ends the program as {@code kill -9} does: nothing that it tries afterwards reaches the chip. */
    public static final class Killed extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** Only the first {@code reach} bytes are shown, which keeps a test short. */
    public Bench(String part, int reach, String moreKeys) {
        emulator = Emulator.open(EmulatorOptions.parse("flash=" + part + moreKeys), MAP, clock);
        region = new Slice("flash", emulator.bar(FLASH_BAR), 0, reach);
        width = part.endsWith("16") ? Width.WORD : Width.BYTE;
    }

    public static byte[] noise(int length, long seed) {
        byte[] data = new byte[length];
        new Random(seed).nextBytes(data);
        return data;
    }

    public Flash flash() {
        return Flash.probe(this, width, clock);
    }

    public FlashUpdater updater(Path backups) {
        return new FlashUpdater(flash(), "board", 0, backups, Progress.NONE);
    }

    public void write(Path backups, Image image) {
        FlashUpdater updater = updater(backups);
        updater.apply(updater.planWrite(image, Claim.CHECK), Set.of());
    }

    public void restore(Path backups) {
        FlashUpdater updater = updater(backups);
        updater.apply(updater.planRestore(Optional.empty(), Claim.CHECK), Set.of());
    }

    /** Sets the contents, with no journal. */
    public void fill(byte[] contents) {
        Flash flash = flash();
        for (Block block : flash.blocks()) {
            flash.erase(block);
            flash.program(block, Flash.erased(block.size()), Arrays.copyOfRange(contents, (int) block.offset(), (int)
                    block.end()));
        }
    }

    /** What a core would read. No command is sent, so a chip that is not in array mode gives the wrong bytes. */
    public byte[] contents() {
        return new FlashArray(region, width).read(0, (int) size());
    }

    public void killAfter(long writes) {
        writesLeft = writes;
    }

    public void revive() {
        writesLeft = Long.MAX_VALUE;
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
    public long read(long offset, Width access) {
        long value = region.read(offset, access);
        // Board's check for a vanished device, as cheaply as possible: erased flash is read in wider accesses.
        if (access == width && value == access.allOnes()) {
            requirePower();
        }
        return value;
    }

    @Override
    public void write(long offset, Width access, long value) {
        if (writesLeft == 0) {
            throw new Killed();
        }
        writesLeft--;
        region.write(offset, access, value);
        requirePower();
    }

    @Override
    public void close() {
        emulator.close();
    }

    private void requirePower() {
        if (emulator.config().read32(0) == -1) {
            throw new DeviceException("the board lost power");
        }
    }
}
