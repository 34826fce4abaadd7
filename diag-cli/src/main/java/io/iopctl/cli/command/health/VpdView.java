package io.iopctl.cli.command.health;

import io.iopctl.cli.command.Subcommand;
import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Prose;
import io.iopctl.cli.output.Table;
import io.iopctl.driver.vpd.ProductData;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** How vital product data is shown. */
final class VpdView {
    private static final Map<String, String> MEANINGS = Map.of(
            "PN", "part number",
            "EC", "change level",
            "MN", "manufacturer",
            "SN", "serial number",
            "FG", "fabric geography",
            "LC", "location",
            "PG", "PCI geography",
            "CP", "capability",
            "YA", "asset tag");

    private VpdView() {}

    static Optional<String> value(ProductData data, String keyword) {
        return data.find(keyword).map(found -> withoutPadding(found.value()));
    }

    static Json json(ProductData data) {
        return Json.object()
                .put("name", data.name())
                .put("serialNumber", value(data, "SN"))
                .put(
                        "keywords",
                        data.keywords().stream()
                                .map(keyword -> Json.object()
                                        .put("keyword", keyword.name())
                                        .put("value", keyword.value())
                                        .put("writable", keyword.writable()))
                                .toList())
                .put("checksum", checksum(data))
                .put("problems", data.problems());
    }

    static List<String> text(ProductData data) {
        Table table = new Table();
        data.name().ifPresent(name -> table.row("", "name", "", Prose.printable(withoutPadding(name))));
        for (ProductData.Keyword keyword : data.keywords()) {
            table.row(
                    keyword.name(),
                    MEANINGS.getOrDefault(keyword.name(), keyword.name().startsWith("V") ? "vendor's" : ""),
                    keyword.writable() ? "rw" : "ro",
                    Prose.printable(withoutPadding(keyword.value())));
        }
        List<String> lines =
                new ArrayList<>(table.row("RV", "checksum", "", checksum(data)).lines());
        data.problems().forEach(problem -> lines.addAll(Prose.hanging("problem: ", problem)));
        return lines;
    }

    private static String checksum(ProductData data) {
        return Subcommand.label(data.checksum());
    }

    /** Makers fill a field up to its fixed length. */
    private static String withoutPadding(String value) {
        return value.replaceAll("[ \\x00]+\\z", "");
    }
}
