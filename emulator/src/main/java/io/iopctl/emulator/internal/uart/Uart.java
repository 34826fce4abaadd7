package io.iopctl.emulator.internal.uart;

import io.iopctl.emulator.Violation;
import io.iopctl.emulator.internal.core.Part;
import io.iopctl.emulator.internal.core.Reset;
import io.iopctl.emulator.internal.core.Target;
import io.iopctl.emulator.internal.core.Timeline;
import io.iopctl.emulator.internal.core.ViolationLog;
import io.iopctl.emulator.internal.core.Wiring;
import io.iopctl.emulator.internal.setup.FaultKind;
import io.iopctl.emulator.internal.state.Cell;
import io.iopctl.regmap.Side;
import java.util.concurrent.TimeUnit;

/** A 16550 with a unit enable and 64-byte FIFOs (p659). UART1's line has a peer that sends back what it gets. */
public final class Uart implements Part, Target {
    private static final int FIFO_BYTES = 64;
    private static final int[] TRIGGER_LEVELS = {1, 8, 16, 32};
    private static final int RESET_DIVISOR = 2;
    private static final int CLOCKS_PER_BIT = 16;
    private static final int FEWEST_DATA_BITS = 5;
    private static final int TIMEOUT_CHARACTERS = 4;

    private static final int NO_CAUSE = -1;
    private static final int MODEM_STATUS = 0;
    private static final int TRANSMIT_REQUEST = 1;
    private static final int RECEIVED_DATA = 2;
    private static final int LINE_STATUS = 3;

    private final String name;
    private final long base;
    private final long clockHertz;
    private final boolean hasPeer;
    private final boolean dead;
    private final ViolationLog violations;
    private final UartRegisters registers;
    private final Fifo received;

    /** Its oldest character is the one in the shift register. */
    private final Fifo unsent;

    private final Cell fifosOn;
    private final Cell wasClearToSend;
    private final Cell wasBreaking;
    private final Cell transmitRequestSeen;
    private final Timeline.Countdown sending;
    private final Timeline.Countdown receiveTimeout;

    public Uart(Wiring wiring, int unit) {
        name = "UART" + unit;
        base = wiring.constant("PMMR_BASE");
        clockHertz = wiring.map().unit("uart").constant("CLOCK_HZ").value();
        hasPeer = unit == 1;
        dead = wiring.hasFault(FaultKind.UART_DEAD, unit);
        violations = wiring.violations();
        registers = new UartRegisters(wiring, unit);
        String key = "uart" + unit;
        received = new Fifo(wiring.state(), key + ".received");
        unsent = new Fifo(wiring.state(), key + ".unsent");
        fifosOn = wiring.state().cell(key + ".fifos-on", 0);
        wasClearToSend = wiring.state().cell(key + ".clear-to-send", hasPeer ? 1 : 0);
        wasBreaking = wiring.state().cell(key + ".breaking", 0);
        transmitRequestSeen = wiring.state().cell(key + ".transmit-request-seen", 0);
        sending = wiring.timeline().countdown(key + ".sending");
        receiveTimeout = wiring.timeline().countdown(key + ".receive-timeout");
        registers.get("DLL").preset(RESET_DIVISOR);
        connectData();
        connectStatus();
    }

    @Override
    public boolean claims(long address) {
        return registers.has(address - base);
    }

    @Override
    public int read(long address, int lanes) {
        catchUp();
        return registers.reachedAt(address - base, false).read(Side.CORE, address - base, lanes);
    }

    @Override
    public void write(long address, int lanes, int value) {
        catchUp();
        registers.reachedAt(address - base, true).write(Side.CORE, address - base, lanes, value);
        catchUp();
    }

    @Override
    public boolean hasSideEffects() {
        return false;
    }

    @Override
    public void reset(Reset reset) {
        registers.reset(reset);
        received.clear();
        unsent.clear();
        fifosOn.set(false);
        wasClearToSend.set(hasPeer);
        wasBreaking.set(false);
    }

    private void connectData() {
        registers.field("RBR", "DATA").show(received::peek);
        registers.get("RBR").onRead(() -> {
            received.drop();
            receiveTimeout.start(TIMEOUT_CHARACTERS * characterNanos());
        });
        registers.get("THR").onWrite((side, ones) -> transmit(value("THR", "DATA")));
        registers.get("FCR").onWrite((side, ones) -> controlFifos());
        registers.get("LCR").onWrite((side, ones) -> controlBreak());
        registers.field("FOR", "COUNT").show(received::size);
    }

    private void connectStatus() {
        registers.field("LSR", "DR").follow(() -> !received.isEmpty());
        registers.field("LSR", "TDRQ").follow(this::wantsData);
        registers.field("LSR", "TEMT").follow(unsent::isEmpty);
        registers.get("LSR").onRead(() -> registers.get("LSR").set(0)); // p673
        registers.field("MSR", "CTS").follow(this::isClearToSend);
        registers.field("MSR", "DCTS").follow(() -> isClearToSend() != wasClearToSend.isSet());
        registers.get("MSR").onRead(() -> wasClearToSend.set(isClearToSend()));
        registers.field("IIR", "FIFOES").follow(fifosOn::isSet);
        registers.field("IIR", "IP_N").follow(() -> cause() == NO_CAUSE);
        registers.field("IIR", "IID").show(() -> Math.max(cause(), 0));
        registers.field("IIR", "TOD").follow(() -> cause() == RECEIVED_DATA && hasTimedOut());
        registers.get("IIR").onRead(() -> {
            if (cause() == TRANSMIT_REQUEST) {
                transmitRequestSeen.set(true);
            }
        });
        registers.get("IER").onWrite((side, ones) -> transmitRequestSeen.set(false));
    }

    private void transmit(int character) {
        transmitRequestSeen.set(false);
        if (!isRunning()) {
            violations.add(Violation.Kind.BAD_SETUP, name + ": write to THR with IER.UUE off or a divisor of 0");
        } else if (unsent.size() > depth()) {
            violations.add(Violation.Kind.BUSY, name + ": write to THR while the transmitter is full");
        } else {
            if (unsent.isEmpty()) {
                sending.start(characterNanos());
            }
            unsent.add(character);
        }
    }

    private void catchUp() {
        while (!unsent.isEmpty() && !sending.isRunning()) {
            if (hearsItself()) {
                receive(unsent.peek() & ((1 << dataBits()) - 1));
            }
            unsent.drop();
            if (!unsent.isEmpty()) {
                sending.chain(characterNanos());
            }
        }
    }

    /** An overrun loses the new character of a FIFO, but the old one of a lone buffer. */
    private void receive(int character) {
        if (received.size() >= depth()) {
            registers.field("LSR", "OE").raise();
            if (fifosOn.isSet()) {
                return;
            }
            received.drop();
        }
        received.add(character);
        receiveTimeout.start(TIMEOUT_CHARACTERS * characterNanos());
    }

    private void controlFifos() {
        boolean on = isOn("FCR", "TRFIFOE");
        boolean switched = on != fifosOn.isSet();
        fifosOn.set(on);
        if (switched || (on && isOn("FCR", "RESETRF"))) {
            received.clear();
        }
        if (switched || (on && isOn("FCR", "RESETTF"))) {
            unsent.clear();
        }
    }

    private void controlBreak() {
        boolean breaking = isOn("LCR", "SB");
        if (breaking && !wasBreaking.isSet() && hearsItself()) {
            receive(0);
            registers.field("LSR", "BI").raise();
        }
        wasBreaking.set(breaking);
    }

    /** The most urgent one (p673). */
    private int cause() {
        if (isOn("IER", "RLSE") && registers.get("LSR").stored() != 0) {
            return LINE_STATUS;
        }
        if ((isOn("IER", "RAVIE") && received.size() >= triggerLevel()) || hasTimedOut()) {
            return RECEIVED_DATA;
        }
        if (isOn("IER", "TIE") && wantsData() && !transmitRequestSeen.isSet()) {
            return TRANSMIT_REQUEST;
        }
        return isOn("IER", "MIE") && isOn("MSR", "DCTS") ? MODEM_STATUS : NO_CAUSE;
    }

    private boolean hasTimedOut() {
        boolean fewWaiting = !received.isEmpty() && received.size() < triggerLevel();
        return isOn("IER", "RTOIE") && fewWaiting && !receiveTimeout.isRunning();
    }

    private int triggerLevel() {
        return fifosOn.isSet() ? TRIGGER_LEVELS[value("FCR", "ITL") % TRIGGER_LEVELS.length] : 1;
    }

    /** Half a FIFO is room enough, as on other XScale UARTs. */
    private boolean wantsData() {
        return unsent.size() - 1 <= depth() / 2;
    }

    private boolean isClearToSend() {
        return isOn("MCR", "LOOP") ? isOn("MCR", "RTS") : hasPeer;
    }

    private boolean hearsItself() {
        return isRunning() && !dead && (hasPeer || isOn("MCR", "LOOP"));
    }

    private boolean isRunning() {
        return isOn("IER", "UUE") && divisor() != 0;
    }

    private int depth() {
        return fifosOn.isSet() ? FIFO_BYTES : 1;
    }

    private long characterNanos() {
        long bits = 1L + dataBits() + value("LCR", "PEN") + 1 + value("LCR", "STB");
        return TimeUnit.SECONDS.toNanos(bits * CLOCKS_PER_BIT * divisor()) / clockHertz;
    }

    private int dataBits() {
        return FEWEST_DATA_BITS + value("LCR", "WLS");
    }

    private int divisor() {
        return (value("DLH", "DIVISOR_HIGH") << Byte.SIZE) | value("DLL", "DIVISOR_LOW");
    }

    private boolean isOn(String register, String field) {
        return value(register, field) != 0;
    }

    private int value(String register, String field) {
        return registers.field(register, field).get();
    }
}
