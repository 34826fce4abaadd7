package io.iopctl.emulator.internal.i2c;

import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.state.Cell;

/** An LM75 at a steady 25.5 degrees. A pointer selects one of four registers, which are sent high byte first. */
final class Thermometer implements I2cDevice {
    private static final int CONFIGURATION = 1;

    /** Temperature, configuration, hysteresis (75 degrees) and limit (80 degrees). */
    private static final int[] POWER_ON = {0x1980, 0, 0x4B00, 0x5000};

    private static final int[] WRITABLE = {0, 0xFF00, 0xFF80, 0xFF80};

    private final int address;
    private final Cell[] values = new Cell[POWER_ON.length];
    private final Cell pointer;
    private final Cell bytesMoved;

    Thermometer(Wiring wiring, String name, int address) {
        this.address = address;
        for (int n = 0; n < values.length; n++) {
            values[n] = wiring.state().cell(name + ".register" + n, POWER_ON[n]);
        }
        pointer = wiring.state().cell(name + ".pointer", 0);
        bytesMoved = wiring.state().cell(name + ".bytes-moved", 0);
    }

    @Override
    public int address() {
        return address;
    }

    @Override
    public boolean start() {
        bytesMoved.set(0);
        return true;
    }

    @Override
    public void write(int value) {
        long index = nextByte();
        if (index == 0) {
            pointer.set(value % values.length);
        } else {
            int shift = shiftOf(index - 1);
            int mask = WRITABLE[selected()] & (0xFF << shift);
            values[selected()].set((values[selected()].get() & ~mask) | ((value << shift) & mask));
        }
    }

    @Override
    public int read() {
        return (int) (values[selected()].get() >> shiftOf(nextByte())) & 0xFF;
    }

    @Override
    public void powerOn() {
        pointer.set(0);
        for (int n = 0; n < values.length; n++) {
            values[n].set(POWER_ON[n]);
        }
    }

    private long nextByte() {
        long index = bytesMoved.get();
        bytesMoved.set(index + 1);
        return index;
    }

    private int shiftOf(long index) {
        return index % 2 == 0 || selected() == CONFIGURATION ? Byte.SIZE : 0;
    }

    private int selected() {
        return (int) pointer.get();
    }
}
