package io.iopctl.cli.snapshot;

import io.iopctl.cli.output.Json;
import io.iopctl.driver.Board;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.DeviceException;
import io.iopctl.error.RefusedException;
import io.iopctl.error.UnavailableException;
import io.iopctl.pci.Width;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Unit;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Every register that can be read without an effect and without borrowing a window.
 *
 * @param values by qualified name, such as {@code mu.OISR}
 */
public record Snapshot(String device, String ids, boolean emulated, String taken, Map<String, Long> values) {
    static final String KIND = "iopctl-snapshot";
    static final int FORMAT = 1;

    public static Snapshot take(Board board) {
        Map<String, Long> values = new LinkedHashMap<>();
        board.gate().whileReadOnly("a snapshot borrows no window", () -> {
            registersOf(board)
                    .forEach(register ->
                            read(board, register).ifPresent(value -> values.put(register.qualifiedName(), value)));
            return values;
        });
        String now = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
        return new Snapshot(board.name(), board.config().header().ids(), board.isEmulated(), now, values);
    }

    public static Snapshot read(Path file) {
        return new SnapshotReader(file).read();
    }

    /** A copy that lacks the registers whose qualified name matches. */
    public Snapshot without(Predicate<String> unwanted) {
        Map<String, Long> kept = new LinkedHashMap<>(values);
        kept.keySet().removeIf(unwanted);
        return new Snapshot(device, ids, emulated, taken, kept);
    }

    public Json json() {
        Json registers = Json.object();
        values.forEach(registers::hex);
        return Json.object()
                .put("kind", KIND)
                .put("format", FORMAT)
                .put("device", device)
                .put("ids", ids)
                .put("emulated", emulated)
                .put("taken", taken)
                .put("registers", registers);
    }

    /** The contents of a snapshot file. */
    public String text() {
        return json().text();
    }

    /** The chip's own tables hold the standard registers too. */
    private static List<Register> registersOf(Board board) {
        Stream<Unit> standard = board.chip().isPresent() ? Stream.empty() : BoardUnits.standard().stream();
        return Stream.concat(standard, BoardUnits.own(board).stream())
                .flatMap(unit -> unit.registers().stream())
                .filter(Register::isSafeToRead)
                .toList();
    }

    private static OptionalLong read(Board board, Register register) {
        CancelledException.throwIfInterrupted();
        try {
            return OptionalLong.of(
                    board.at(BoardUnits.target(register), Width.DWORD).read());
        } catch (RefusedException | UnavailableException | BadInputException outOfReach) {
            return OptionalLong.empty();
        } catch (DeviceException e) {
            // A board that does not decode is just the one to compare with a good one.
            board.checkPresent();
            return OptionalLong.empty();
        }
    }
}
