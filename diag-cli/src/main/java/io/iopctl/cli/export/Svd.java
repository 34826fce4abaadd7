package io.iopctl.cli.export;

import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Access;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Space;
import io.iopctl.regmap.Unit;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;

/** CMSIS-SVD for a debugger on the XScale core: internal bus addresses, and the core's access rules. */
public final class Svd {
    private final RegisterMap map;
    private final XMLStreamWriter xml;
    private int depth;

    private Svd(RegisterMap map, XMLStreamWriter xml) {
        this.map = map;
        this.xml = xml;
    }

    public static String of(RegisterMap map) {
        StringWriter text = new StringWriter();
        try {
            new Svd(map, XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text)).device();
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
        return text + "\n";
    }

    private void device() throws XMLStreamException {
        xml.writeStartDocument("UTF-8", "1.0");
        open("device");
        xml.writeAttribute("schemaVersion", "1.1");
        leaf("name", "IOP4138XX");
        leaf("version", Facts.FORMAT);
        leaf(
                "description",
                "The Intel 4138xx as its cores see it. " + Facts.CAVEAT + " Registers and fields whose place is not"
                        + " known are left out. An access rule that is not given is not known. The units atue and"
                        + " atux are alternatives: the one that faces the host is at their address.");
        leaf("addressUnitBits", Byte.SIZE);
        leaf("width", Integer.SIZE);
        // With no bit in the mask, a register that gives no reset value is not taken to reset to 0.
        leaf("resetValue", Hex.of(0));
        leaf("resetMask", Hex.of(0));
        open("peripherals");
        Map<Long, String> firstAt = new HashMap<>();
        for (Unit unit : map.units()) {
            peripheral(unit, firstAt);
        }
        close();
        close();
        xml.close();
    }

    private void peripheral(Unit unit, Map<Long, String> firstAt) throws XMLStreamException {
        List<Register> registers = unit.registers().stream()
                .filter(register -> register.knownOffset().isPresent())
                .toList();
        if (registers.isEmpty()) {
            return;
        }
        long start = registers.stream().mapToLong(Register::offset).min().orElseThrow();
        long end = registers.stream()
                .mapToLong(register -> register.offset() + register.bytes())
                .max()
                .orElseThrow();
        long origin = origin(unit.space());
        open("peripheral");
        leaf("name", unit.name());
        // A unit in a BAR has no internal address, so its reader must add the BAR's.
        leaf("description", unit.name() + ": " + unit.title() + (origin == 0 ? "; " + Facts.origin(unit.space()) : ""));
        String sharing = firstAt.putIfAbsent(unit.space() == Space.CONFIG ? origin : origin + start, unit.name());
        if (sharing != null) {
            leaf("alternatePeripheral", sharing);
        }
        leaf("baseAddress", Hex.of(origin + start));
        open("addressBlock");
        leaf("offset", Hex.of(0));
        leaf("size", Hex.of(end - start));
        leaf("usage", "registers");
        close();
        open("registers");
        Map<Long, String> firstRegisterAt = new HashMap<>();
        for (Register register : registers) {
            register(register, start, firstRegisterAt.putIfAbsent(register.offset(), register.name()));
        }
        close();
        close();
    }

    private void register(Register register, long start, @Nullable String sharing) throws XMLStreamException {
        open("register");
        leaf("name", register.name());
        leaf("description", Facts.describe(register, register.flags()));
        if (sharing != null) {
            leaf("alternateRegister", sharing);
        }
        leaf("addressOffset", Hex.of(register.offset() - start));
        leaf("size", register.width());
        if (register.reset().isPresent()) {
            leaf("resetValue", Hex.of(register.reset().getAsLong()));
            leaf("resetMask", Hex.of(register.mask()));
        }
        // A debugger reads what it shows unless it is told not to.
        if (!register.isSafeToRead()) {
            leaf("readAction", "modifyExternal");
        }
        if (!register.knownFields().isEmpty()) {
            open("fields");
            for (Field field : register.knownFields()) {
                field(field);
            }
            close();
        }
        close();
    }

    private void field(Field field) throws XMLStreamException {
        open("field");
        leaf("name", field.name());
        leaf("description", Facts.describe(field, field.flags()));
        leaf("bitRange", "[" + field.msb() + ":" + field.lsb() + "]");
        switch (field.core()) {
            case RO -> leaf("access", "read-only");
            case WO -> leaf("access", "write-only");
            case RW, RC, RS -> leaf("access", "read-write");
            case NA, UNKNOWN -> {}
        }
        if (field.core() == Access.RC || field.core() == Access.RS) {
            leaf("modifiedWriteValues", field.core() == Access.RC ? "oneToClear" : "oneToSet");
        }
        if (!field.values().isEmpty()) {
            open("enumeratedValues");
            for (Map.Entry<Long, String> value : field.values().entrySet()) {
                open("enumeratedValue");
                leaf("name", "V" + value.getKey() + "_" + value.getValue().replaceAll("\\W+", "_"));
                leaf("description", value.getValue());
                leaf("value", value.getKey());
                close();
            }
            close();
        }
        close();
    }

    private long origin(Space space) {
        Unit addresses = map.unit("map");
        long pmmr = addresses.constant("PMMR_BASE").value();
        return switch (space) {
            case CONFIG -> pmmr + addresses.constant("HOST_ATU").value();
            case PMMR -> pmmr;
            default -> 0;
        };
    }

    private void open(String element) throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(depth++));
        xml.writeStartElement(element);
    }

    private void close() throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(--depth));
        xml.writeEndElement();
    }

    private void leaf(String element, Object content) throws XMLStreamException {
        open(element);
        xml.writeCharacters(Facts.plain(content.toString()));
        xml.writeEndElement();
        depth--;
    }
}
