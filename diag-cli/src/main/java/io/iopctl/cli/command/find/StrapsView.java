package io.iopctl.cli.command.find;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.driver.Board;
import io.iopctl.driver.straps.Straps;
import io.iopctl.error.IopException;
import io.iopctl.pci.Width;
import java.util.Optional;
import java.util.OptionalInt;

/** What {@code info} says of the straps and clocks, or why it cannot. */
final class StrapsView {
    static final StrapsView NONE = new StrapsView(Optional.empty(), Optional.empty());

    private final Optional<Straps> straps;
    private final Optional<String> whyNot;

    private StrapsView(Optional<Straps> straps, Optional<String> whyNot) {
        this.straps = straps;
        this.whyNot = whyNot;
    }

    static StrapsView of(Board board) {
        if (board.chip().isEmpty() || board.function().bars().isEmpty()) {
            return NONE;
        }
        try {
            Optional<Straps> straps = board.straps();
            return straps.isPresent()
                    ? new StrapsView(straps, Optional.empty())
                    : unread("no window shows them; 'iopctl peek ESSTSR0' and 'peek PFR' borrow one");
        } catch (IopException e) {
            return unread(String.valueOf(e.getMessage()));
        }
    }

    void addTo(Table table) {
        straps.ifPresent(found -> table.row(
                        "",
                        "straps",
                        Width.DWORD.hex(found.strapStatus()) + " " + found.mode() + " mode, " + found.hostInterface()
                                + ", device select " + found.deviceSelect())
                .row(
                        "",
                        "clocks",
                        "cores " + speed(found.coreMegahertz()) + ", internal bus " + speed(found.busMegahertz())));
        whyNot.ifPresent(reason -> table.row("", "straps", "not read: " + reason));
    }

    Optional<Json> json() {
        return straps.map(found -> Json.object()
                .put("value", Width.DWORD.hex(found.strapStatus()))
                .put("mode", found.mode())
                .put("interface", found.hostInterface())
                .put("deviceSelect", found.deviceSelect())
                .put("coreMhz", found.coreMegahertz().stream().boxed().findFirst())
                .put("busMhz", found.busMegahertz().stream().boxed().findFirst()));
    }

    private static StrapsView unread(String reason) {
        return new StrapsView(Optional.empty(), Optional.of(reason));
    }

    private static String speed(OptionalInt megahertz) {
        return megahertz.isPresent() ? megahertz.getAsInt() + " MHz" : "of unknown speed";
    }
}
