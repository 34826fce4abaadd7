package io.iopctl.driver.pbi;

import io.iopctl.driver.Board;
import io.iopctl.driver.atu.AddressMap;
import io.iopctl.driver.internal.Pmmr;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.driver.internal.Slice;
import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Internal;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The Peripheral Bus Interface (p545 to p564). */
public final class Pbi {
    public static final int WINDOWS = 2;

    private final Board board;
    private final Pmmr pmmr;
    private final Unit unit;

    /** @hidden */
    @Internal
    public Pbi(Board board, Pmmr pmmr) {
        this.pmmr = pmmr;
        this.board = board;
        unit = board.map().unit("pbi");
    }

    public boolean isEnabled() {
        return handle("PBCR").read(unit.field("PBCR", "ENABLE")) != 0;
    }

    public PbiWindow window(int index) {
        checkIndex(index);
        long bar = handle("PBBAR" + index).read();
        long limit = handle("PBLR" + index).read() & limitField(index).mask();
        Map<PbiWindow.Setting, Long> codes = Stream.of(PbiWindow.Setting.values())
                .collect(Collectors.toMap(
                        setting -> setting, setting -> field(index, setting).extract(bar)));
        long base = bar & baseField(index).mask();
        // The limit's lowest set bit is the size, and address bits below it are not compared (p556).
        return new PbiWindow(index, limit == 0 ? base : base & limit, Long.lowestOneBit(limit), codes);
    }

    /** What a window's setting stands for: a width in bits, or a number of wait states. Empty for an unknown code. */
    public OptionalInt amount(PbiWindow window, PbiWindow.Setting setting) {
        Optional<String> name = field(window.index(), setting).valueName(window.code(setting));
        if (setting == PbiWindow.Setting.DATA_WAIT && name.equals(Optional.of("as ADDRESS_WAIT"))) {
            return amount(window, PbiWindow.Setting.ADDRESS_WAIT);
        }
        return name.map(Pbi::leadingNumber).orElse(OptionalInt.empty());
    }

    /** The code for a width in bits, or for a number of wait states. */
    public long code(int index, PbiWindow.Setting setting, int amount) {
        checkIndex(index);
        Map<Integer, Long> codes = new TreeMap<>();
        field(index, setting)
                .values()
                .forEach((code, name) -> leadingNumber(name).ifPresent(number -> codes.put(number, code)));
        Long code = codes.get(amount);
        if (code == null) {
            throw new BadInputException(setting + " can be one of " + codes.keySet() + ", not " + amount);
        }
        return code;
    }

    /** Sets a window, and reads it back. A core that runs from the window will not survive its move. */
    public void program(PbiWindow wanted) {
        int index = wanted.index();
        checkIndex(index);
        checkRange(wanted);
        board.gate().admit();
        RegisterHandle bar = handle("PBBAR" + index);
        long value = bar.read();
        for (PbiWindow.Setting setting : PbiWindow.Setting.values()) {
            value = field(index, setting).insert(value, wanted.code(setting));
        }
        // The base first and then the limit, as boot code does it.
        bar.write(baseField(index).insert(value, baseField(index).extract(wanted.base())));
        handle("PBLR" + index).write(limitField(index), limitField(index).extract(-wanted.size()));
        if (!board.gate().isDryRun() && !window(index).equals(wanted)) {
            throw new DeviceException("PBI window " + index + " of " + board.name() + " did not take the new setting,"
                    + " so the host may have no right to write it. 'iopctl pbi' shows how it is now");
        }
    }

    /** Finds the boot flash from the window registers, since boot code moves it. */
    public FlashWindow flash() {
        PbiWindow window = window(flashIndex());
        String failure = "cannot reach the flash of " + board.name() + ": ";
        if (!isEnabled()) {
            throw new UnavailableException(failure + "the PBI is off. Turn it on with 'iopctl poke PBCR.ENABLE 1'");
        }
        int bits = amount(window, PbiWindow.Setting.BUS_WIDTH).orElse(0);
        if (!window.isOn() || bits == 0) {
            throw new UnavailableException(failure + "PBI window " + window.index()
                    + (window.isOn() ? " has an unknown width" : " is off") + ". See 'iopctl pbi set --help'");
        }
        Width width = Width.ofBits(bits);
        Region region = new OneCycleWrites(new Slice("flash", board.bus(), window.base(), window.size()), width);
        return new FlashWindow(
                region, window.base(), width, unit.constant("BOOT_REGION_SIZE").value());
    }

    /**
     * The flash's window, if looking at it takes no borrowed inbound window.
     *
     * @hidden
     */
    @Internal
    public Optional<PbiWindow> flashIfInReach() {
        boolean inReach = board.bus()
                .covers(board.addresses().pmmr().start() + handle("PBCR").offset());
        return inReach && isEnabled() ? Optional.of(window(flashIndex())) : Optional.empty();
    }

    private void checkRange(PbiWindow wanted) {
        long smallest = Long.lowestOneBit(limitField(wanted.index()).mask());
        long largest = unit.constant("LARGEST_WINDOW").value();
        long size = wanted.size();
        if (wanted.isOn() && (Long.bitCount(size) != 1 || size < smallest || size > largest)) {
            throw new BadInputException("a PBI window's size is a power of two from " + Numbers.size(smallest) + " to "
                    + Numbers.size(largest) + ", not " + Numbers.size(size));
        }
        long alignment = Math.max(size, smallest);
        if ((wanted.base() & ~(baseField(wanted.index()).mask() & -alignment)) != 0) {
            throw new BadInputException("the base must be a 32-bit address and a multiple of " + Numbers.size(alignment)
                    + ", not " + Hex.of(wanted.base()));
        }
        List<AddressMap.Area> taken = new ArrayList<>(board.addresses().areas());
        PbiWindow other = window(WINDOWS - 1 - wanted.index());
        taken.add(new AddressMap.Area("PBI window " + other.index(), other.base(), other.size()));
        for (AddressMap.Area area : taken) {
            if (Math.max(area.start(), wanted.base()) < Math.min(area.start() + area.size(), wanted.base() + size)) {
                throw new BadInputException("the window would overlap " + area.name() + " at " + Hex.of(area.start()));
            }
        }
    }

    private int flashIndex() {
        return (int) unit.constant("FLASH_WINDOW").value();
    }

    private RegisterHandle handle(String name) {
        return pmmr.handle(unit.register(name));
    }

    private Field field(int index, PbiWindow.Setting setting) {
        return unit.field("PBBAR" + index, setting.name());
    }

    private Field baseField(int index) {
        return unit.field("PBBAR" + index, "BASE");
    }

    private Field limitField(int index) {
        return unit.field("PBLR" + index, "LIMIT");
    }

    private static void checkIndex(int index) {
        if (index < 0 || index >= WINDOWS) {
            throw new BadInputException("the PBI has windows 0 and 1, not " + index);
        }
    }

    private static OptionalInt leadingNumber(String name) {
        String first = name.split(" ", 2)[0];
        return first.matches("[0-9]{1,9}") ? OptionalInt.of(Integer.parseInt(first)) : OptionalInt.empty();
    }
}
