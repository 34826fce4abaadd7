package io.iopctl.emulator;

import io.iopctl.regmap.RegisterMap;
import java.nio.file.Path;
import java.util.Optional;

/** For {@code scripts/guest-test}. Arguments: the socket, the emulator's keys and the access log. */
final class ServeToGuest {
    private ServeToGuest() {}

    public static void main(String[] arguments) {
        try (VfioUserServer server = VfioUserServer.listen(
                Path.of(arguments[0]),
                EmulatorOptions.parse(arguments[1]),
                RegisterMap.chip().with(Emulator.standIn()),
                Optional.of(Path.of(arguments[2])))) {
            server.serve();
        }
    }
}
