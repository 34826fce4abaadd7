package io.iopctl.emulator.internal.i2c;

import io.iopctl.emulator.internal.core.Peripheral;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Wiring;
import java.util.List;

/** The three I2C units (p689), and what the board has on each bus. */
public final class I2c extends Peripheral {
    private static final int EEPROM = 0x50;
    private static final int THERMOMETER = 0x48;

    private final List<I2cMaster> masters;

    public I2c(Wiring wiring) {
        super(wiring, "i2c");
        I2cDevice smallEeprom = new Eeprom(wiring, "i2c1.24c02", EEPROM, 256, 8);
        I2cDevice thermometer = new Thermometer(wiring, "i2c1.lm75", THERMOMETER);
        I2cDevice largeEeprom = new Eeprom(wiring, "i2c2.24c32", EEPROM, 4096, 32);
        masters = List.of(
                new I2cMaster(wiring, registers, 0, List.of()),
                new I2cMaster(wiring, registers, 1, List.of(smallEeprom, thermometer)),
                new I2cMaster(wiring, registers, 2, List.of(largeEeprom)));
    }

    @Override
    protected void catchUp() {
        masters.forEach(I2cMaster::catchUp);
    }

    @Override
    public void reset(Reset reset) {
        masters.forEach(master -> master.reset(reset));
    }
}
