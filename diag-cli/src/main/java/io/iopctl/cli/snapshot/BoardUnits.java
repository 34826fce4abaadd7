package io.iopctl.cli.snapshot;

import io.iopctl.driver.Board;
import io.iopctl.driver.Target;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.List;
import java.util.Optional;

/** Which units of the maps describe a function. */
public final class BoardUnits {
    private BoardUnits() {}

    /** The chip's units, or for another function only those that the user's overlays add. */
    public static List<Unit> own(Board board) {
        if (board.chip().isPresent()) {
            return board.units();
        }
        return board.map().unitNames().stream()
                .filter(name -> !RegisterMap.chip().unitNames().contains(name))
                .map(board.map()::unit)
                .toList();
    }

    /** All of one register, as the host sees it. */
    public static Target target(Register register) {
        return new Target.Named(List.of(register), Optional.empty(), false);
    }

    /** The header and the capabilities that any function may have. */
    public static List<Unit> standard() {
        return RegisterMap.standardPci().units().stream()
                .filter(Unit::hasOnePlace)
                .toList();
    }
}
