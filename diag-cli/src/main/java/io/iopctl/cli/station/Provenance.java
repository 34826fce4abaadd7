package io.iopctl.cli.station;

import io.iopctl.cli.report.RunRecord;
import io.iopctl.cli.session.Session;
import io.iopctl.firmware.internal.Sha256;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.regmap.Overlay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;

/** Collects what a record says about the station and the files in use. */
final class Provenance {
    private static final int LARGEST_OVERLAY = 4 << 20;

    private Provenance() {}

    static RunRecord.Setup of(Job job, Session session, StationOptions options) {
        return new RunRecord.Setup(
                job.name(),
                Objects.requireNonNullElseGet(options.station, Provenance::hostName),
                Optional.ofNullable(options.operator)
                        .or(() -> session.host().variable("SUDO_USER"))
                        .orElse(System.getProperty("user.name", "")),
                Objects.requireNonNullElse(Provenance.class.getPackage().getImplementationVersion(), "(unpackaged)"),
                job.scripts(),
                session.map().overlays().stream()
                        .flatMap(overlay -> hashed(overlay).stream())
                        .toList(),
                job.parameters());
    }

    /** The emulator's own stand-in is part of the tool. An overlay from a pipe cannot be read again for a hash. */
    private static Optional<RunRecord.Input> hashed(Overlay overlay) {
        Path file = Path.of(overlay.name());
        if (Files.isRegularFile(file)) {
            return Optional.of(
                    new RunRecord.Input(overlay.name(), Sha256.of(UserFiles.read(file, "overlay", LARGEST_OVERLAY))));
        }
        return overlay.isStandIn() ? Optional.empty() : Optional.of(new RunRecord.Input(overlay.name(), "unknown"));
    }

    /** Asking the network library would start a DNS look-up. */
    private static String hostName() {
        try {
            return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        } catch (IOException e) {
            return "";
        }
    }
}
