package io.iopctl.cli.command.register;

import io.iopctl.cli.session.Session;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Unit;
import java.util.Optional;

/** The units that {@code dump} and {@code watch} take by name. */
final class Units {
    private Units() {}

    /** One of the map's, a standard one such as {@code cap_exp}, or for {@code atu} the one that faces the host. */
    static Optional<Unit> find(String name, Session session) {
        if (name.equalsIgnoreCase("atu")) {
            return Optional.of(
                    session.map().unit(session.board().hostInterface().atuUnit()));
        }
        return session.map()
                .findUnit(name)
                .or(() -> RegisterMap.standardPci().findUnit(name).filter(Unit::hasOnePlace));
    }
}
