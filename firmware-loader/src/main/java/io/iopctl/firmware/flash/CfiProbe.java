package io.iopctl.firmware.flash;

import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.pci.Region;
import io.iopctl.pci.Width;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds how a chip is wired, in whatever state a killed program left it. */
final class CfiProbe {
    /** An erase that was under way may take this long to end. */
    private static final Duration LONGEST_LEFTOVER_ERASE = Duration.ofSeconds(5);

    private static final Duration RETRY_PAUSE = Duration.ofMillis(50);

    private final List<FlashBus> candidates;

    /** A chip in query mode, and the wiring in which it answered. */
    record Answer(FlashBus bus, CfiTable table) {}

    private CfiProbe(List<FlashBus> candidates) {
        this.candidates = candidates;
    }

    static Answer run(Region region, Width busWidth, Clock clock) {
        CfiProbe probe = new CfiProbe(Stream.of(Wiring.values())
                .filter(wiring -> wiring.width == busWidth)
                .map(wiring -> new FlashBus(region, wiring, clock))
                .toList());
        if (probe.candidates.isEmpty()) {
            throw new BadInputException("a flash bus is 8 or 16 bits wide, not " + busWidth.bits());
        }
        Deadline deadline = Deadline.after(LONGEST_LEFTOVER_ERASE, clock);
        Optional<Answer> answer = probe.tryEachWiring();
        while (answer.isEmpty()) {
            probe.endLeftoverSequence();
            if (deadline.passed()) {
                throw new DeviceException("no flash answers a CFI query on the " + busWidth.bits() + "-bit bus. Either"
                        + " none is fitted, the window's width is wrong (see 'iopctl pbi'), or this board does not pass"
                        + " a host's writes on to it. Nothing was changed");
            }
            Deadline.after(RETRY_PAUSE, clock).sleep();
            answer = probe.tryEachWiring();
        }
        return answer.get();
    }

    private Optional<Answer> tryEachWiring() {
        for (FlashBus bus : candidates) {
            // A chip may be waiting for the data of a program command, and all ones is the data that changes nothing.
            bus.write(0, bus.allOnes());
            Optional<CfiTable> table = CfiTable.query(bus);
            if (table.isPresent()) {
                return Optional.of(new Answer(bus, table.get()));
            }
        }
        return Optional.empty();
    }

    /** Overfills a half-loaded write buffer, which is then dropped for want of its confirm command. */
    private void endLeftoverSequence() {
        FlashBus any = candidates.get(0);
        for (int cycle = 0; cycle < Flash.MOST_BUFFER_CYCLES + 2; cycle++) {
            any.write(0, any.allOnes());
        }
        candidates.forEach(AmdCommands::reset);
        any.write(0, IntelCommands.READ_ARRAY);
    }
}
