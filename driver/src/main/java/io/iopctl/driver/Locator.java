package io.iopctl.driver;

import io.iopctl.driver.config.HostInterface;
import io.iopctl.driver.internal.Ranges;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.UnavailableException;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Fact;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Flag;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.UnknownFactsException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds where a target is on one board. */
final class Locator {
    private final Board board;

    Locator(Board board) {
        this.board = board;
    }

    Location locate(Target target, Width width) {
        if (target instanceof Target.Named named) {
            Register register = choose(named.candidates());
            Optional<Field> field = named.field().map(register::field);
            UnknownFactsException.require(
                    "using " + named,
                    Stream.<Fact>concat(Stream.of(register), field.stream()).toList());
            return new RegisterLocation(board, handle(register, named.coreView()), field);
        }
        Target.Address address = (Target.Address) target;
        if (address.region().equals("sram")) {
            // Before the look at the bridge, which may borrow a window.
            Ranges.check("sram", board.sram().size(), address.offset(), width.bytes());
        }
        Region region = region(address.region());
        region.checkAccess(address.offset(), width);
        if (address.region().equals("bus") && board.addresses().sram().contains(address.offset())) {
            board.bridge().checkCoversSram();
        }
        return new AddressLocation(board, region, address.offset(), width);
    }

    private Region region(String name) {
        return switch (name) {
            case "cfg" -> board.function().config();
            case "bus" -> board.bus();
            case "sram" -> board.sram().region();
            case "flash" -> board.pbi().flash().region();
            default -> {
                board.returnWindow();
                yield board.function().bar(Integer.parseInt(name.substring("bar".length())));
            }
        };
    }

    /** The other ATU may be absent, and touching it then raises a bus error. */
    private Register choose(List<Register> candidates) {
        if (!isAtu(candidates.get(0))) {
            return candidates.get(0);
        }
        HostInterface host = board.hostInterface();
        return candidates.stream()
                .filter(register -> register.unit().equals(host.atuUnit()))
                .findFirst()
                .orElseThrow(() -> new UnavailableException(
                        candidates.get(0).qualifiedName() + " is not in the ATU that" + " faces the host: "
                                + board.name() + " is on " + host.label() + ", whose unit is " + host.atuUnit()));
    }

    private RegisterHandle handle(Register register, boolean coreView) {
        long offset = register.offset();
        if (isAtu(register) || register.unit().equals("msi")) {
            board.returnWindow();
            return coreView ? board.atu().coreHandle(register) : board.atu().handle(register);
        }
        if (register.unit().equals("mu") && register.has(Flag.ABSENT)) {
            board.mu().requireHardwareQueues();
        }
        return switch (register.space()) {
            case PMMR ->
                register.unit().equals("mu") && !coreView
                        ? board.mu().handle(register)
                        : new RegisterHandle(
                                register, board.bus(), board.addresses().pmmr().start() + offset, Side.CORE);
            case BUS -> new RegisterHandle(register, board.bus(), offset, Side.CORE);
            case BAR0, BAR1, BAR2, BAR3, BAR4, BAR5 ->
                new RegisterHandle(register, region(register.space().label()), offset, Side.HOST);
            default -> board.config().handle(register);
        };
    }

    private static boolean isAtu(Register register) {
        return Stream.of(HostInterface.values()).anyMatch(host -> host.atuUnit().equals(register.unit()));
    }
}
