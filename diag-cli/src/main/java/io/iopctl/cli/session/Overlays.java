package io.iopctl.cli.session;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.regmap.Overlay;
import io.iopctl.regmap.RegisterMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the user's overlays: those in the configuration folder by name, then those of {@code --regs} in order. */
final class Overlays {
    /** What editors and package managers leave beside a file. */
    private static final Pattern LEFTOVER = Pattern.compile("[.#].*|.*(~|\\.(bak|orig|swp|tmp))");

    private Overlays() {}

    static List<Overlay> read(Host host, List<Path> named) {
        return Stream.concat(configured(host).stream(), named.stream())
                .map(Overlay::read)
                .toList();
    }

    static RegisterMap apply(Stream<Overlay> overlays) {
        RegisterMap map = RegisterMap.chip();
        for (Overlay overlay : overlays.toList()) {
            map = map.with(overlay);
        }
        return map;
    }

    private static List<Path> configured(Host host) {
        Optional<Path> folder = host.variable("XDG_CONFIG_HOME")
                .map(Path::of)
                .or(() -> host.variable("HOME").map(home -> Path.of(home, ".config")))
                .map(config -> config.resolve("iopctl/registers"))
                .filter(Files::isDirectory);
        if (folder.isEmpty()) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder.get())) {
            return files.filter(file -> !Files.isDirectory(file)
                            && !LEFTOVER.matcher(file.getFileName().toString()).matches())
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new BadInputException("cannot read the overlays in " + folder.get() + ": " + UserFiles.reason(e), e);
        }
    }
}
