package io.iopctl.driver.internal;

import io.iopctl.driver.Board;
import io.iopctl.driver.atu.AddressMap;
import io.iopctl.driver.atu.InternalBus;
import io.iopctl.driver.pbi.PbiWindow;
import io.iopctl.internal.Lazy;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.Space;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** Says what is at an address of a board, so that a dump can skip what it must not read. It borrows no window. */
public final class Atlas {
    private final Board board;
    private final Map<Space, Map<Long, List<Register>>> byByte = new EnumMap<>(Space.class);
    private final Lazy<Optional<PbiWindow>> flash;

    public Atlas(Board board) {
        this.board = board;
        flash = new Lazy<>(() -> board.pbi().flashIfInReach());
    }

    /** The registers that an access would touch. */
    public List<Register> registersIn(Region region, long offset, Width width) {
        if (board.chip().isEmpty()) {
            return List.of();
        }
        if (isConfig(region)) {
            return lookUp(Space.CONFIG, offset, width);
        }
        return busAddress(region, offset).stream()
                .boxed()
                .flatMap(address -> onBus(address, width).stream())
                .toList();
    }

    /**
     * Why a dump must not read here. Empty for memory, for configuration space without a read effect, for known
     * harmless registers, and for all of a function that is no 4138xx, of which nothing is known.
     */
    public Optional<String> whyNotDump(Region region, long offset, Width width) {
        if (board.chip().isEmpty()) {
            return Optional.empty();
        }
        List<Register> registers = registersIn(region, offset, width);
        Optional<String> harmful = registers.stream()
                .flatMap(register -> whyNotDump(register).stream())
                .findFirst();
        if (harmful.isPresent()) {
            return harmful;
        }
        long address = busAddress(region, offset).orElse(-1);
        if (isConfig(region) || board.addresses().sram().contains(address) || isFlash(region, address)) {
            return Optional.empty();
        }
        if (registers.isEmpty()) {
            return Optional.of("nothing is known to be there");
        }
        boolean wholeRegisters =
                registers.stream().mapToInt(Register::bytes).sum() == width.bytes() && width != Width.QWORD;
        return wholeRegisters ? Optional.empty() : Optional.of("its registers have another width");
    }

    /** Why a dump must not read a register whose offset is known. */
    public static Optional<String> whyNotDump(Register register) {
        if (register.isSafeToRead()) {
            return Optional.empty();
        }
        if (register.has(Flag.READ_EFFECT)) {
            return Optional.of("reading it has an effect");
        }
        return Optional.of(
                register.has(Flag.ALIAS)
                        ? "it shares its address with another register"
                        : "it may not exist on this chip");
    }

    private List<Register> onBus(long address, Width width) {
        AddressMap addresses = board.addresses();
        if (addresses.sram().contains(address)) {
            return List.of();
        }
        if (addresses.messagingUnit().contains(address)) {
            long coreView = board.map().unit("mu").constant("CORE_VIEW").value();
            return lookUp(Space.PMMR, address - addresses.messagingUnit().start() + coreView, width).stream()
                    .filter(register -> board.mu().handle(register).side() == Side.HOST)
                    .toList();
        }
        if (!addresses.pmmr().contains(address)) {
            return lookUp(Space.BUS, address, width);
        }
        Unit layout = board.map().unit("map");
        long inPmmr = address - addresses.pmmr().start();
        long inAtu = inPmmr - layout.constant("HOST_ATU").value();
        boolean atu = inAtu >= 0 && inAtu < layout.constant("ATU_SIZE").value();
        return atu ? lookUp(Space.CONFIG, inAtu, width) : lookUp(Space.PMMR, inPmmr, width);
    }

    private OptionalLong busAddress(Region region, long offset) {
        String name = region.name();
        if (name.startsWith("bar")) {
            return board.bus().reachedBy(Integer.parseInt(name.substring("bar".length())), offset);
        }
        if (region instanceof Slice slice) {
            return busAddress(slice.parent(), slice.base() + offset);
        }
        return region instanceof InternalBus ? OptionalLong.of(offset) : OptionalLong.empty();
    }

    private List<Register> lookUp(Space space, long offset, Width width) {
        Map<Long, List<Register>> index = byByte.computeIfAbsent(space, this::index);
        return LongStream.range(offset, offset + width.bytes())
                .boxed()
                .flatMap(at -> index.getOrDefault(at, List.of()).stream())
                .distinct()
                .toList();
    }

    private Map<Long, List<Register>> index(Space space) {
        Map<Long, List<Register>> index = new HashMap<>();
        for (Unit unit : board.units()) {
            for (Register register : unit.registers()) {
                if (register.space() == space && register.isKnown()) {
                    LongStream.range(register.offset(), register.offset() + register.bytes())
                            .forEach(at -> index.computeIfAbsent(at, unused -> new ArrayList<>())
                                    .add(register));
                }
            }
        }
        return index;
    }

    private boolean isFlash(Region region, long address) {
        return region.name().equals("flash")
                || (board.addresses().areaAt(address).isEmpty()
                        && flash.get()
                                .filter(window -> window.contains(address))
                                .isPresent());
    }

    private boolean isConfig(Region region) {
        return region.name().equals(board.function().config().name());
    }
}
