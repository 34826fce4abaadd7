package io.iopctl.driver.config;

import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Internal;
import io.iopctl.pci.Bar;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Space;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decodes the configuration space of any function. It only reads, and only the capability lists are cached. */
public final class ConfigSpace {
    private static final int SMALLEST_PAYLOAD = 128;
    private static final int SMALLEST_PCIX_READ = 512;
    private static final List<String> BAR_COUNTS = List.of("DEVICE_BARS", "BRIDGE_BARS", "CARDBUS_BARS");

    private final RegisterMap standard = RegisterMap.standardPci();
    private final Unit header = standard.unit("pci");
    private final Region region;
    private @Nullable CapabilityList capabilities;

    public ConfigSpace(Region region) {
        this.region = region;
    }

    public Region region() {
        return region;
    }

    /** False for a function that has gone. A virtual function has IDs of all ones too, but a real class code. */
    public boolean answers() {
        return region.read32(header.register("VENDOR_ID").offset()) != -1
                || region.read32(header.register("REVISION").offset()) != -1;
    }

    public Header header() {
        int layout = (int) header.field("HEADER_TYPE", "LAYOUT").extract(read("HEADER_TYPE"));
        return new Header(
                read("VENDOR_ID"),
                read("DEVICE_ID"),
                read("REVISION"),
                read("CLASS_CODE"),
                layout,
                layout == 0 ? read("SUBSYSTEM_VENDOR_ID") : 0,
                layout == 0 ? read("SUBSYSTEM_ID") : 0,
                read("COMMAND"),
                read("STATUS"),
                read("INTERRUPT_PIN"));
    }

    /**
     * The BARs as the registers show them, for when no kernel knows better. A read cannot tell sizes, so they are 0.
     */
    public List<Bar> baseAddresses() {
        int layout = header().layout();
        long count = layout < BAR_COUNTS.size()
                ? header.constant(BAR_COUNTS.get(layout)).value()
                : 0;
        Register first = header.register("BAR0");
        List<Bar> bars = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            long value = region.read(first.offset() + (long) index * first.bytes(), Width.DWORD);
            long address = value & first.field("ADDRESS").mask();
            boolean prefetchable = first.field("PREFETCHABLE").isSet(value);
            if (value == 0 || value == first.mask()) {
                continue;
            }
            if (first.field("IO_SPACE").isSet(value)) {
                bars.add(new Bar(index, Bar.Kind.IO, false, value & -Integer.BYTES, 0));
            } else if (named(first.field("TYPE"), value).equals("64-bit") && index + 1 < count) {
                long upper = region.read(first.offset() + (index + 1L) * first.bytes(), Width.DWORD);
                bars.add(new Bar(index++, Bar.Kind.MEMORY64, prefetchable, upper << Integer.SIZE | address, 0));
            } else {
                bars.add(new Bar(index, Bar.Kind.MEMORY32, prefetchable, address, 0));
            }
        }
        return bars;
    }

    public CapabilityList capabilities() {
        if (capabilities == null) {
            capabilities = CapabilityWalk.of(region, header());
        }
        return capabilities;
    }

    /** The capability that a unit of {@link RegisterMap#standardPci()} describes, if this function has it. */
    public Optional<Capability> capability(String unitName) {
        Unit unit = standard.unit(unitName);
        Optional<Capability> found =
                capabilities().find((int) unit.constant("CAPABILITY_ID").value(), unit.space() == Space.EXTENDED);
        return found.isEmpty() && unitName.equals("cap_msix") ? ChipLayout.misnumberedMsix(this) : found;
    }

    /**
     * Ties a register of the header, of a standard capability, or at a fixed offset to this function.
     *
     * @hidden
     */
    @Internal
    public RegisterHandle handle(Register register) {
        long base = 0;
        if (register.space() != Space.CONFIG) {
            base = capability(register.unit())
                    .orElseThrow(() -> new UnavailableException(register.name() + " is in the "
                            + standard.unit(register.unit()).title() + " capability, which this function does not list"
                            + capabilities().notes().stream()
                                    .map(note -> "; " + note)
                                    .collect(Collectors.joining())))
                    .offset();
        }
        return new RegisterHandle(register, region, base + register.offset(), Side.HOST);
    }

    public Optional<PowerManagement> powerManagement() {
        return decode(
                "cap_pm",
                pm -> new PowerManagement(
                        pm.number("PMC", "VERSION"),
                        pm.name("PMCSR", "POWER_STATE"),
                        pm.flag("PMC", "D1_SUPPORT"),
                        pm.flag("PMC", "D2_SUPPORT"),
                        pm.flag("PMCSR", "NO_SOFT_RESET")));
    }

    public Optional<Msi> msi() {
        return decode(
                "cap_msi",
                msi -> new Msi(
                        msi.flag("MSI_CONTROL", "ENABLE"),
                        1 << msi.number("MSI_CONTROL", "MULTIPLE_CAPABLE"),
                        1 << msi.number("MSI_CONTROL", "MULTIPLE_ENABLE"),
                        msi.flag("MSI_CONTROL", "ADDR64"),
                        msi.flag("MSI_CONTROL", "MASKABLE")));
    }

    public Optional<Msix> msix() {
        return decode(
                "cap_msix",
                msix -> new Msix(
                        msix.offset,
                        msix.flag("MSIX_CONTROL", "ENABLE"),
                        msix.flag("MSIX_CONTROL", "FUNCTION_MASK"),
                        msix.number("MSIX_CONTROL", "TABLE_SIZE") + 1,
                        msix.number("MSIX_TABLE", "BIR"),
                        msix.inPlace("MSIX_TABLE", "OFFSET"),
                        msix.number("MSIX_PBA", "BIR"),
                        msix.inPlace("MSIX_PBA", "OFFSET")));
    }

    public Optional<Express> express() {
        Field speeds = standard.unit("cap_exp").field("LNKSTA", "SPEED");
        return decode(
                "cap_exp",
                express -> new Express(
                        express.number("EXPCAP", "VERSION"),
                        express.name("EXPCAP", "PORT_TYPE"),
                        express.flag("DEVCAP", "FLR"),
                        SMALLEST_PAYLOAD << express.number("DEVCAP", "MAX_PAYLOAD"),
                        SMALLEST_PAYLOAD << express.number("DEVCTL", "MAX_PAYLOAD"),
                        SMALLEST_PAYLOAD << express.number("DEVCTL", "MAX_READ_REQUEST"),
                        express.number("LNKCAP", "MAX_WIDTH"),
                        express.number("LNKSTA", "WIDTH"),
                        speeds.valueName(express.number("LNKCAP", "MAX_SPEED")).orElse("unknown"),
                        express.name("LNKSTA", "SPEED")));
    }

    public Optional<PciX> pciX() {
        if (header().layout() != 0) {
            return Optional.empty();
        }
        return decode(
                "cap_pcix",
                pcix -> new PciX(
                        pcix.flag("PCIX_STATUS", "DEVICE_64BIT"),
                        IntStream.of(533, 266, 133)
                                .filter(mhz -> pcix.flag("PCIX_STATUS", "CAPABLE_" + mhz))
                                .findFirst()
                                .orElse(66),
                        SMALLEST_PCIX_READ << pcix.number("PCIX_COMMAND", "MAX_READ_BYTES")));
    }

    /** A capability that is cut off by the end of the space is left undecoded. */
    private <T> Optional<T> decode(String unitName, Function<Values, T> decoder) {
        Unit unit = standard.unit(unitName);
        return capability(unitName)
                .filter(found -> unit.registers().stream()
                        .allMatch(register -> found.offset() + register.offset() + register.bytes() <= region.size()))
                .map(found -> decoder.apply(new Values(unit, found.offset())));
    }

    private int read(String headerRegister) {
        return handle(header.register(headerRegister)).read32();
    }

    private static String named(Field field, long registerValue) {
        return field.valueName(field.extract(registerValue)).orElse("unknown");
    }

    /** The registers of one capability, each read once. */
    private final class Values {
        private final Unit unit;
        private final int offset;
        private final Map<String, Long> read = new HashMap<>();

        Values(Unit unit, int offset) {
            this.unit = unit;
            this.offset = offset;
        }

        int number(String register, String field) {
            return (int) unit.field(register, field).extract(value(register));
        }

        long inPlace(String register, String field) {
            return value(register) & unit.field(register, field).mask();
        }

        boolean flag(String register, String field) {
            return number(register, field) != 0;
        }

        String name(String register, String field) {
            return named(unit.field(register, field), value(register));
        }

        private long value(String register) {
            return read.computeIfAbsent(
                    register, name -> handle(unit.register(name)).read());
        }
    }
}
