package io.iopctl.cli.command.hostinterface;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.MsixView;
import io.iopctl.cli.output.Table;
import io.iopctl.cli.session.Session;
import io.iopctl.driver.Board;
import io.iopctl.driver.config.Msix;
import io.iopctl.driver.irq.MsixTable;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Width;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "msix", description = "Show and program the MSI-X table. Under VFIO only the kernel may write it.")
final class MsixCommand extends Subcommand implements Runnable {
    MsixCommand(Session session) {
        super(session);
    }

    @Override
    public void run() {
        show();
    }

    @Command(name = "show", description = "List the entries and their pending bits. This is the default.")
    void show() {
        Board board = session.board();
        List<MsixTable.Entry> entries = board.msix().entries();
        Msix capability = board.config().msix().orElseThrow();
        Table table = new Table()
                .row("MSI-X " + MsixView.describe(capability))
                .row("VECTOR", "ADDRESS", "DATA", "MASKED", "PENDING");
        List<Json> objects = new ArrayList<>();
        for (MsixTable.Entry entry : entries) {
            table.row(
                    entry.vector(),
                    Width.QWORD.hex(entry.address()),
                    Hex.word(entry.data()),
                    entry.masked() ? "yes" : "no",
                    entry.pending() ? "yes" : "no");
            objects.add(Json.object()
                    .put("vector", entry.vector())
                    .hex("address", entry.address())
                    .put("data", Hex.word(entry.data()))
                    .put("masked", entry.masked())
                    .put("pending", entry.pending()));
        }
        output().report(
                        () -> Json.object()
                                .put("enabled", capability.enabled())
                                .put("allMasked", capability.allMasked())
                                .put("entries", objects),
                        table::lines);
    }

    @Command(name = "set", description = "Set the message of a vector.")
    void set(
            @Parameters(index = "0", paramLabel = "VECTOR") int vector,
            @Parameters(index = "1", paramLabel = "ADDRESS", description = "In host memory.") long address,
            @Parameters(index = "2", paramLabel = "DATA", description = "The word that is written there.") long data) {
        int word = word(data);
        Board board = session.board();
        MsixTable table = board.msix();
        session.confirm(board, "lets vector " + vector + " write to host address " + Hex.of(address));
        table.program(vector, address, word);
        output().done(Json.object()
                .put("vector", vector)
                .hex("address", address)
                .put("data", Hex.word(word)));
    }

    @Command(name = "mask", description = "Hold a vector's messages back, or all of the function's.")
    void mask(@Parameters(paramLabel = "VECTOR|all") String vector) {
        setMasked(vector, true);
    }

    @Command(name = "unmask", description = "Let them through again.")
    void unmask(@Parameters(paramLabel = "VECTOR|all") String vector) {
        setMasked(vector, false);
    }

    private void setMasked(String vector, boolean masked) {
        if (vector.equalsIgnoreCase("all")) {
            session.board().msix().setAllMasked(masked);
            output().done(Json.object().put("allMasked", masked));
        } else {
            int number = Numbers.parse("a vector", vector, 0, Short.MAX_VALUE);
            session.board().msix().setMasked(number, masked);
            output().done(Json.object().put("vector", number).put("masked", masked));
        }
    }
}
