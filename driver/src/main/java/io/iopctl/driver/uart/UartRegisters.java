package io.iopctl.driver.uart;

import io.iopctl.driver.internal.Pmmr;
import io.iopctl.driver.uart.Frame.Parity;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Unit;
import java.util.stream.Stream;

/** The registers of one UART, by their 16550 names, and the encoding of a frame. */
final class UartRegisters {
    private final Pmmr pmmr;
    private final Unit unit;
    private final String prefix;

    UartRegisters(Pmmr pmmr, int number) {
        this.pmmr = pmmr;
        unit = pmmr.unit("uart");
        prefix = "U" + number;
    }

    long read(String register) {
        return pmmr.read(unit.register(prefix + register));
    }

    void write(String register, long value) {
        pmmr.write(unit.register(prefix + register), value);
    }

    Field field(String register, String field) {
        return unit.field(prefix + register, field);
    }

    long bits(String register, String... fields) {
        return Stream.of(fields).mapToLong(name -> field(register, name).mask()).reduce(0, (a, b) -> a | b);
    }

    boolean isSet(String register, String field) {
        return field(register, field).isSet(read(register));
    }

    int divisor() {
        long lineControl = read("LCR");
        write("LCR", lineControl | bits("LCR", "DLAB"));
        long divisor = field("DLH", "DIVISOR_HIGH").extract(read("DLH")) << Byte.SIZE
                | field("DLL", "DIVISOR_LOW").extract(read("DLL"));
        write("LCR", lineControl);
        return (int) divisor;
    }

    /** A divisor of 0 is forbidden (p685), so a byte that is not 0 goes first. */
    void setLine(int divisor, long lineControl) {
        long low = Byte.toUnsignedLong((byte) divisor);
        long high = (long) divisor >>> Byte.SIZE;
        write("LCR", lineControl | bits("LCR", "DLAB"));
        if (low != 0) {
            write("DLL", low);
            write("DLH", high);
        } else if (high != 0) {
            write("DLH", high);
            write("DLL", low);
        }
        write("LCR", lineControl);
    }

    /** Empties the FIFOs too. */
    void setFifos(boolean on) {
        write("FCR", on ? bits("FCR", "TRFIFOE", "RESETRF", "RESETTF") : 0);
    }

    long encode(Frame frame) {
        return field("LCR", "WLS").place((long) frame.dataBits() - Frame.FEWEST_DATA_BITS)
                | field("LCR", "STB").place(frame.stopBits() - 1L)
                | parityBits(frame.parity());
    }

    Frame decode(long lineControl) {
        Parity parity = Stream.of(Parity.values())
                .filter(each -> parityBits(each) == (lineControl & parityBits(Parity.SPACE)))
                .findFirst()
                .orElse(Parity.NONE);
        return new Frame(
                (int) field("LCR", "WLS").extract(lineControl) + Frame.FEWEST_DATA_BITS,
                parity,
                (int) field("LCR", "STB").extract(lineControl) + 1);
    }

    private long parityBits(Parity parity) {
        return switch (parity) {
            case NONE -> 0;
            case ODD -> bits("LCR", "PEN");
            case EVEN -> bits("LCR", "PEN", "EPS");
            case MARK -> bits("LCR", "PEN", "STKYP");
            case SPACE -> bits("LCR", "PEN", "EPS", "STKYP");
        };
    }
}
