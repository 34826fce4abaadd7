package io.iopctl.emulator.internal.i2c;

import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.state.Cell;
import java.nio.ByteBuffer;

/** A 24Cxx EEPROM. A write wraps inside its page and is stored at the STOP; a read wraps at the end of the memory. */
final class Eeprom implements I2cDevice {
    private static final long WRITE_CYCLE_NANOS = 5_000_000;

    private final int address;
    private final int offsetBytes;

    /** Inverted, so that a new one holds 0xFF. */
    private final ByteBuffer memory;

    private final ByteBuffer page;
    private final Cell pointer;
    private final Cell bytesTaken;
    private final Timeline.Countdown writeCycle;

    Eeprom(Wiring wiring, String name, int address, int size, int pageBytes) {
        this.address = address;
        offsetBytes = size > 1 << Byte.SIZE ? 2 : 1;
        memory = wiring.state().section(name + ".inverted", size);
        page = wiring.state().section(name + ".page", pageBytes);
        pointer = wiring.state().cell(name + ".pointer", 0);
        bytesTaken = wiring.state().cell(name + ".bytes-taken", 0);
        writeCycle = wiring.timeline().countdown(name + ".write-cycle");
    }

    @Override
    public int address() {
        return address;
    }

    @Override
    public boolean start() {
        bytesTaken.set(0);
        return !writeCycle.isRunning();
    }

    @Override
    public void write(int value) {
        if (bytesTaken.get() < offsetBytes) {
            pointer.set(((pointer.get() << Byte.SIZE) | value) % memory.capacity());
            page.put(0, memory, pageStart(), page.capacity());
        } else {
            int place = (int) pointer.get() - pageStart();
            page.put(place, (byte) ~value);
            pointer.set((long) pageStart() + (place + 1) % page.capacity());
        }
        bytesTaken.set(bytesTaken.get() + 1);
    }

    @Override
    public int read() {
        int value = ~memory.get((int) pointer.get()) & 0xFF;
        pointer.set((pointer.get() + 1) % memory.capacity());
        return value;
    }

    @Override
    public void stop() {
        if (bytesTaken.get() > offsetBytes) {
            memory.put(pageStart(), page, 0, page.capacity());
            writeCycle.start(WRITE_CYCLE_NANOS);
        }
        bytesTaken.set(0);
    }

    @Override
    public void powerOn() {
        pointer.set(0);
        writeCycle.cancel();
    }

    private int pageStart() {
        return (int) pointer.get() & -page.capacity();
    }
}
