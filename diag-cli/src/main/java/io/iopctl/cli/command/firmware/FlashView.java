package io.iopctl.cli.command.firmware;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Table;
import io.iopctl.driver.pbi.FlashWindow;
import io.iopctl.firmware.flash.Block;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.firmware.flash.FlashChip;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import java.util.List;
import java.util.stream.Collectors;

/** How a flash chip is shown. */
final class FlashView {
    private final FlashWindow window;
    private final FlashChip chip;
    private final long reach;
    private final int blocks;
    private final List<Integer> locked;

    FlashView(FlashWindow window, Flash flash) {
        this.window = window;
        chip = flash.chip();
        reach = flash.array().size();
        blocks = flash.blocks().size();
        locked = flash.lockedBlocks().stream().map(Block::index).toList();
    }

    Json json() {
        return Json.object()
                .hex("base", window.base())
                .put("size", chip.size())
                .put("reachable", reach)
                .put("width", window.busWidth().bits())
                .put("wiring", chip.wiring().label())
                .put("commandSet", chip.commandSet())
                .put("manufacturer", Hex.of(chip.manufacturer(), 4))
                .put("device", Hex.of(chip.device(), 4))
                .put(
                        "regions",
                        chip.regions().stream()
                                .map(region -> Json.object()
                                        .put("blocks", region.blocks())
                                        .put("blockSize", region.blockSize()))
                                .toList())
                .put("writeBuffer", chip.bufferBytes())
                .put("bootRegion", window.bootRegionSize())
                .put("locked", locked);
    }

    List<String> lines() {
        String partly = reach < chip.size() ? ", which shows only the first " + Numbers.size(reach) : "";
        boolean buffered = chip.bufferBytes() > 0;
        return new Table()
                .row("chip", chip)
                .row("window", Numbers.size(window.region().size()) + " at bus:" + Hex.of(window.base()) + partly)
                .row("blocks", joined(chip.regions()))
                .row("erase", times(chip.blockErase()) + " a block")
                .row(
                        "program",
                        buffered
                                ? times(chip.bufferProgram()) + " a buffer of " + Numbers.size(chip.bufferBytes())
                                : times(chip.wordProgram()) + " a bus cycle")
                .row("boot region", "the first " + Numbers.size(window.bootRegionSize()))
                .row("locked", locked.isEmpty() ? "none" : locked.size() == blocks ? "all" : joined(locked))
                .lines();
    }

    private static String times(FlashChip.Timing timing) {
        return Numbers.time(timing.typical()) + " (at most " + Numbers.time(timing.longest()) + ")";
    }

    private static String joined(List<?> items) {
        return items.stream().map(String::valueOf).collect(Collectors.joining(", "));
    }
}
