package io.iopctl.cli.command.firmware;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.firmware.image.OptionRom;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.List;
import java.util.stream.Stream;

/** How an expansion ROM is shown. */
final class RomView {
    private RomView() {}

    static Json json(OptionRom rom) {
        return Json.object()
                .put("sound", rom.problems().isEmpty())
                .put(
                        "images",
                        rom.entries().stream()
                                .map(entry -> Json.object()
                                        .hex("offset", entry.offset())
                                        .put("size", entry.size())
                                        .put("vendor", Hex.of(entry.vendor(), 4))
                                        .put("device", Hex.of(entry.device(), 4))
                                        .put("class", Hex.of(entry.classCode(), 6))
                                        .put("code", entry.codeName())
                                        .put("last", entry.last()))
                                .toList())
                .put("problems", rom.problems());
    }

    static List<String> lines(OptionRom rom) {
        Table table = new Table();
        for (OptionRom.Entry entry : rom.entries()) {
            table.row(
                    "ROM image",
                    Hex.of(entry.offset()),
                    Numbers.size(entry.size()),
                    entry.ids(),
                    "class " + Hex.of(entry.classCode(), 6),
                    entry.codeName());
        }
        Stream<String> verdict = rom.problems().isEmpty()
                ? Stream.of("the ROM is sound")
                : rom.problems().stream().map(problem -> "the ROM is not sound: " + problem);
        return Stream.concat(table.lines().stream(), verdict).toList();
    }
}
