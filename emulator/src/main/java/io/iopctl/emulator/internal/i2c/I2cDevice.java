package io.iopctl.emulator.internal.i2c;

/** A slave on an I2C bus. It acknowledges every data byte. No reset of the chip reaches it. */
interface I2cDevice {
    int address();

    /** It has been addressed, after a START or a repeated START. Returns whether it acknowledges. */
    boolean start();

    void write(int value);

    int read();

    default void stop() {}

    void powerOn();
}
