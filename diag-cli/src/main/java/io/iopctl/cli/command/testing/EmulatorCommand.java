package io.iopctl.cli.command.testing;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.DeviceSpec;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.emulator.Emulator;
import io.iopctl.emulator.FaultCatalog;
import io.iopctl.emulator.VfioUserServer;
import io.iopctl.error.BadInputException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "emulator", description = "Serve the emulated board to QEMU, and list what it can do.")
final class EmulatorCommand extends Subcommand {
    EmulatorCommand(Session session) {
        super(session);
    }

    @Command(
            name = "serve",
            description = "Be a vfio-user device for one client. Exits with 1 if the client made a driver's mistake.",
            footer = {"", "Example:", "  iopctl -d emu:layout=8k emulator serve /tmp/board.sock"})
    int serve(
            @Parameters(paramLabel = "SOCKET", description = "The Unix socket to listen on.") Path socket,
            @Option(names = "--access-log", paramLabel = "FILE", description = "Log every access that the device sees.")
                    @Nullable
                    Path accessLog) {
        if (!(session.namedDevice().orElseGet(() -> DeviceSpec.parse("emu")) instanceof DeviceSpec.Emulated device)) {
            throw new BadInputException("only the emulator can be served: give -d emu[:KEY=VALUE,...], or no device");
        }
        try (VfioUserServer server = VfioUserServer.listen(
                socket, device.options(), session.emulatorMap(), Optional.ofNullable(accessLog))) {
            output().note("listening on " + socket);
            try {
                server.serve();
            } finally {
                session.reportViolations(server.violations());
            }
            return server.violations().isEmpty() ? ExitCode.OK : ExitCode.FAILED;
        }
    }

    @Command(name = "faults", description = "List the faults that -d emu:fault=... can inject.")
    void faults() {
        Table table = new Table();
        FaultCatalog.all().forEach(fault -> table.row(fault.syntax(), fault.description()));
        output().report(
                        () -> FaultCatalog.all().stream()
                                .map(fault -> Json.object()
                                        .put("syntax", fault.syntax())
                                        .put("description", fault.description()))
                                .toList(),
                        table::lines);
    }

    @Command(
            name = "stand-in",
            description = "Print the overlay of made-up values, for an emulated board behind a kernel.")
    void standIn() {
        output().document(Emulator.standInText());
    }
}
