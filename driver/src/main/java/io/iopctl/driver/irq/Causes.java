package io.iopctl.driver.irq;

import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.driver.mu.MessageQueues;
import io.iopctl.driver.mu.MessagingUnit;
import io.iopctl.regmap.Access;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads OISR, and clears each cause where it has to be cleared. */
final class Causes {
    private static final int MOST_ENTRIES_AT_ONCE = 256;

    private final MessagingUnit mu;
    private final Unit unit;
    private @Nullable MessageQueues ports;

    Causes(MessagingUnit mu, Unit unit) {
        this.mu = mu;
        this.unit = unit;
    }

    int bit(Cause cause) {
        return (int) unit.field("OISR", cause.name()).mask();
    }

    int bits(Set<Cause> causes) {
        return causes.stream().mapToInt(this::bit).sum();
    }

    /** Entry n of the MSI-X table belongs to OISR bit n, and the firmware interrupt shares the doorbell's (p408). */
    int msixVector(Cause cause) {
        return Integer.numberOfTrailingZeros(bit(cause == Cause.FIRMWARE ? Cause.DOORBELL : cause));
    }

    /** Takes what one pending cause has to say. */
    List<Interrupt> take(Cause cause) {
        IntStream values = switch (cause) {
            case MESSAGE0 -> mu.host().receive(0).stream();
            case MESSAGE1 -> mu.host().receive(1).stream();
            case DOORBELL -> takeDoorbells("SOFTWARE");
            case PCI_INTA, PCI_INTB, PCI_INTC, PCI_INTD -> takeDoorbells(cause.name());
            case OUTBOUND_POST -> takePosted();
            case FIRMWARE -> takeFirmwareInterrupt();
        };
        return values.mapToObj(value -> new Interrupt(cause, value)).toList();
    }

    /** The firmware interrupt is cleared in ORCSR, at a position that only an overlay can supply. */
    boolean canClear(Cause cause) {
        return cause != Cause.FIRMWARE || firmwareBit().isKnown();
    }

    private IntStream takeDoorbells(String field) {
        int bits = mu.host().doorbells() & (int) unit.field("ODR", field).mask();
        if (bits == 0) {
            return IntStream.empty();
        }
        mu.host().acknowledge(bits);
        return IntStream.of(bits);
    }

    private IntStream takePosted() {
        MessageQueues queues = ports != null ? ports : mu.hardwareQueues();
        ports = queues;
        return Stream.generate(queues::receive)
                .limit(MOST_ENTRIES_AT_ONCE)
                .takeWhile(OptionalInt::isPresent)
                .mapToInt(OptionalInt::getAsInt);
    }

    private IntStream takeFirmwareInterrupt() {
        RegisterHandle control = mu.handle(unit.register("ORCSR"));
        int value = control.read32();
        if (firmwareBit().isKnown()) {
            control.write(firmwareBit(), firmwareBit().host() == Access.RW ? 0 : 1);
        }
        return IntStream.of(value);
    }

    private Field firmwareBit() {
        return unit.field("ORCSR", "FIRMWARE_INTERRUPT");
    }
}
