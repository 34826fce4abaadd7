package io.iopctl.emulator.internal.i2c;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.Reg;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.FaultKind;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.internal.text.Hex;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One I2C unit, as the only master of its bus. It moves one byte for each setting of TRANSFER_BYTE (p696). */
final class I2cMaster {
    private static final int CLOCKS_PER_BYTE = 9;
    private static final long STANDARD_CLOCK_NANOS = 10_000;
    private static final long FAST_CLOCK_NANOS = 2_500;
    private static final int GENERAL_CALL = 0;

    private final String name;
    private final List<I2cDevice> devices;
    private final boolean stuck;
    private final ViolationLog violations;
    private final Reg control;
    private final Reg status;
    private final Reg manual;
    private final Bits ownAddress;
    private final Bits data;
    private final Bits transfer;
    private final Bits inTransaction;
    private final Cell addressed;
    private final Timeline.Countdown byteTime;

    I2cMaster(Wiring wiring, RegisterFile registers, int unit, List<I2cDevice> devices) {
        this.devices = devices;
        name = "I2C" + unit;
        stuck = wiring.hasFault(FaultKind.I2C_STUCK, unit);
        violations = wiring.violations();
        control = registers.get("ICR" + unit);
        status = registers.get("ISR" + unit);
        manual = registers.get("IMBCR" + unit);
        ownAddress = registers.field("ISAR" + unit, "ADDRESS");
        data = registers.field("IDBR" + unit, "DATA");
        transfer = control.field("TRANSFER_BYTE");
        inTransaction = status.field("UNIT_BUSY");
        addressed = wiring.state().cell("i2c" + unit + ".addressed", 0);
        byteTime = wiring.timeline().countdown("i2c" + unit + ".byte");
        control.onWrite((side, ones) -> controlWritten());
        data.register().guard((side, write) -> !write || mayLoadData());
        status.field("BUS_BUSY").follow(() -> !linesAreFree());
        registers.field("IBMR" + unit, "SCL").follow(() -> isReleased("SCL_CONTROL") && !inTransaction.isSet());
        registers.field("IBMR" + unit, "SDA").follow(() -> isReleased("SDA_CONTROL") && !stuck);
    }

    /** A unit waits for a free bus for as long as it takes. */
    void catchUp() {
        if (!transfer.isSet() || byteTime.isRunning() || !linesAreFree()) {
            return;
        }
        if (isOn("START")) {
            sendAddress(data.get());
        } else if (status.field("READ_MODE").isSet()) {
            receiveByte();
        } else {
            sendByte();
        }
        if (isOn("STOP")) {
            stop();
        }
        transfer.clear();
    }

    /** A reset leaves ISAR as it is (p713). */
    void reset(Reset reset) {
        List.of(control, status, manual, data.register()).forEach(register -> register.reset(reset));
        if (reset == Reset.POWER_ON) {
            ownAddress.register().reset(reset);
            devices.forEach(I2cDevice::powerOn);
        }
    }

    private void controlWritten() {
        if (isOn("UNIT_RESET")) {
            status.set(0);
            transfer.clear();
        } else if (transfer.isSet()) {
            beginByte();
        } else if (isOn("MASTER_ABORT")) {
            stop();
        } else if (!isOn("UNIT_ENABLE")) {
            inTransaction.clear();
        }
    }

    private void beginByte() {
        String mistake = mistakeInByte();
        if (mistake == null) {
            byteTime.start(CLOCKS_PER_BYTE * (isOn("FAST_MODE") ? FAST_CLOCK_NANOS : STANDARD_CLOCK_NANOS));
        } else {
            violations.add(Violation.Kind.BAD_SETUP, name + ": " + mistake);
            transfer.clear();
        }
    }

    private @Nullable String mistakeInByte() {
        if (!isOn("UNIT_ENABLE") || !isOn("SCL_ENABLE")) {
            return "TRANSFER_BYTE needs UNIT_ENABLE and SCL_ENABLE";
        }
        if (isOn("MASTER_ABORT")) {
            return "TRANSFER_BYTE and MASTER_ABORT are both set";
        }
        if (isOn("START")) {
            return mistakeInAddress(data.get() >> 1);
        }
        if (!inTransaction.isSet()) {
            return "a data byte without a START";
        }
        boolean slaveKeepsSending = status.field("READ_MODE").isSet() && !isOn("NACK");
        return isOn("STOP") && slaveKeepsSending ? "the last byte of a read needs NACK with its STOP" : null;
    }

    /** Either of these leaves a real bus in an undefined state (p707; 81341 manual, p921). */
    private @Nullable String mistakeInAddress(int address) {
        if (address == GENERAL_CALL) {
            return isOn("GENERAL_CALL_DISABLE") ? null : "a general call needs GENERAL_CALL_DISABLE";
        }
        return address == ownAddress.get() ? "the unit addresses itself, " + Hex.of(address) : null;
    }

    private boolean mayLoadData() {
        boolean moving = transfer.isSet() && linesAreFree();
        if (moving) {
            violations.add(Violation.Kind.BUSY, name + ": write to IDBR while a byte is moving");
        }
        return !moving;
    }

    private void sendAddress(int addressAndDirection) {
        addressed.set(addressAndDirection >> 1);
        status.field("READ_MODE").set(addressAndDirection & 1);
        inTransaction.raise();
        I2cDevice device = slave();
        sent(device != null && device.start());
    }

    private void sendByte() {
        I2cDevice device = slave();
        if (device != null) {
            device.write(data.get());
        }
        sent(device != null);
    }

    /** After a NACK the unit ends the transaction by itself (81341 manual, p919). */
    private void sent(boolean acknowledged) {
        status.field("NACK").set(acknowledged ? 0 : 1);
        status.field("TX_EMPTY").raise();
        if (!acknowledged) {
            status.field("BUS_ERROR").raise();
            stop();
        }
    }

    /** A slave lets go of the data line once it has had a NACK. */
    private void receiveByte() {
        I2cDevice device = slave();
        data.set(device == null || status.field("NACK").isSet() ? -1 : device.read());
        status.field("NACK").set(control.field("NACK").get());
        status.field("RX_FULL").raise();
    }

    private void stop() {
        I2cDevice device = slave();
        if (device != null && inTransaction.isSet()) {
            device.stop();
        }
        inTransaction.clear();
        status.field("READ_MODE").clear();
    }

    private @Nullable I2cDevice slave() {
        for (I2cDevice device : devices) {
            if (device.address() == addressed.get()) {
                return device;
            }
        }
        return null;
    }

    private boolean linesAreFree() {
        return !stuck && isReleased("SCL_CONTROL") && isReleased("SDA_CONTROL");
    }

    private boolean isReleased(String line) {
        return !manual.field("MANUAL_ENABLE").isSet() || manual.field(line).isSet();
    }

    private boolean isOn(String controlBit) {
        return control.field(controlBit).isSet();
    }
}
