package io.iopctl.firmware;

import io.iopctl.driver.Board;
import io.iopctl.driver.config.Header;
import io.iopctl.driver.pbi.FlashWindow;
import io.iopctl.firmware.flash.Flash;
import io.iopctl.firmware.flash.FlashArray;
import io.iopctl.firmware.image.Image;
import io.iopctl.firmware.update.FlashUpdater;
import io.iopctl.firmware.update.Progress;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.Unit;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The boot flash of a board, wherever the PBI has it now. */
public final class BoardFlash {
    private final Board board;
    private final FlashWindow window;

    private BoardFlash(Board board) {
        this.board = board;
        window = board.pbi().flash();
    }

    /** Reads the PBI's registers. Sends the flash no command. */
    public static BoardFlash of(Board board) {
        return new BoardFlash(board);
    }

    public FlashWindow window() {
        return window;
    }

    /** All that the window shows, without a probe. A chip that is smaller than the window repeats in it. */
    public FlashArray unprobed() {
        return new FlashArray(window.region(), window.busWidth());
    }

    /** Identifies the chip. That takes writes, and can crash a core that is running from the flash. */
    public Flash probe() {
        board.gate().admitForReal("query the flash");
        return Flash.probe(window.region(), window.busWidth(), board.clock());
    }

    /**
     * Probes the chip in order to change it.
     *
     * @param backups the folder that keeps the backups and journals of all boards; no other user may have a hold on it
     */
    public FlashUpdater updater(Path backups, Progress progress) {
        return new FlashUpdater(probe(), identity(), window.bootRegionSize(), backups, progress);
    }

    /**
     * Gives an image flash offsets as its addresses.
     *
     * @param offset where its first byte goes; without one, its addresses are flash offsets or lie in the window
     */
    public Image place(Image image, OptionalLong offset, long flashSize) {
        return new Placement("flash", window.base(), flashSize).place(image, offset);
    }

    /** Not the slot: boards move between slots, and share them. */
    private String identity() {
        Header header = board.config().header();
        String ids = header.ids() + " " + header.subsystemIds();
        Unit atu = board.map().unit(board.hostInterface().atuUnit());
        return ids
                + Stream.of("DSN_UDW", "DSN_LDW")
                        .flatMap(name -> atu.findRegister(name).stream())
                        .filter(half ->
                                half.offset() < board.function().config().size())
                        .map(half -> " " + Hex.digits(board.atu().handle(half).read(), 8))
                        .collect(Collectors.joining());
    }
}
