package io.iopctl.firmware;

import io.iopctl.driver.Board;
import io.iopctl.driver.atu.AddressMap;
import io.iopctl.driver.internal.Ranges;
import io.iopctl.driver.sdma.Channel;
import io.iopctl.driver.sram.Sram;
import io.iopctl.error.DeviceException;
import io.iopctl.firmware.image.Image;
import io.iopctl.firmware.image.Segment;
import io.iopctl.internal.text.Hex;
import io.iopctl.regmap.RegisterMap;
import java.util.Arrays;
import java.util.OptionalLong;

/** Puts an image in the SRAM. It does not start it: no register for a start address is known. */
public final class SramLoader {
    private SramLoader() {}

    /**
     * Gives an image SRAM offsets as its addresses. Needs no board.
     *
     * @param offset where its first byte goes; without one, its addresses are offsets or lie in the SRAM
     */
    public static Image place(Image image, OptionalLong offset, RegisterMap map) {
        AddressMap.Area sram = new AddressMap(map).sram();
        return new Placement("SRAM", sram.start(), sram.size()).place(image, offset);
    }

    /**
     * Writes a placed image, by SDMA where that works, and reads it back. A word that the image covers in part is
     * filled up with zeros, because the SRAM cannot merge bytes into a word that was never written (p520).
     *
     * @return how it was written
     */
    public static Sram.Route load(Board board, Image placed) {
        Sram sram = board.sram();
        Ranges.check(sram.region(), placed.start(), placed.end() - placed.start());
        Sram.Route route = sram.whyNoDma(Channel.H2L).isEmpty() ? Sram.Route.DMA : Sram.Route.PIO;
        placed.segments().forEach(segment -> sram.write(wordStart(segment), wholeWords(placed, segment), route));
        if (!board.gate().isDryRun()) {
            placed.segments().forEach(segment -> verify(board, wordStart(segment), wholeWords(placed, segment)));
        }
        return route;
    }

    private static void verify(Board board, long offset, byte[] wanted) {
        byte[] found = board.sram().read(offset, wanted.length);
        int at = Arrays.mismatch(found, wanted);
        if (at >= 0) {
            throw new DeviceException("sram:" + Hex.of(offset + at) + " of " + board.name() + " reads back as "
                    + Hex.of(Byte.toUnsignedInt(found[at]), 2) + " instead of "
                    + Hex.of(Byte.toUnsignedInt(wanted[at]), 2)
                    + ". A running core may have changed it; if none runs, try 'iopctl selftest --full'");
        }
    }

    private static long wordStart(Segment segment) {
        return segment.address() & -Integer.BYTES;
    }

    private static byte[] wholeWords(Image image, Segment segment) {
        long end = (segment.end() + Integer.BYTES - 1) & -Integer.BYTES;
        byte[] words = new byte[(int) (end - wordStart(segment))];
        image.copyInto(wordStart(segment), words);
        return words;
    }
}
