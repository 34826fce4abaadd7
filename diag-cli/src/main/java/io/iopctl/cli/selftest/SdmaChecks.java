package io.iopctl.cli.selftest;

import io.iopctl.driver.sdma.Channel;
import io.iopctl.driver.sdma.Sdma;
import io.iopctl.driver.sdma.SdmaException;
import io.iopctl.driver.sdma.Transfer;
import io.iopctl.driver.sram.Sram;
import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.Width;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Each SDMA channel against programmed I/O first, so that a fault names its channel; then both together. */
final class SdmaChecks {
    private static final int BLOCK = 1024;
    /** More than the 64 at which the completion counter wraps. */
    private static final int TRANSFERS_PAST_WRAP = 70;

    private SdmaChecks() {}

    static List<Check> all() {
        return List.of(
                check("sdma.h2l", SdmaChecks::hostToLocal, Channel.H2L),
                check("sdma.l2h", SdmaChecks::localToHost, Channel.L2H),
                check("sram.dma-lines", SramDmaChecks::lines, Channel.values()),
                check("sram.dma-cells", SramDmaChecks::cells, Channel.values()),
                check("sdma.long", SdmaChecks::wholeSram, Channel.values()),
                check("sdma.both-at-once", SdmaChecks::bothAtOnce, Channel.values()),
                check("sdma.counter-wrap", SdmaChecks::counterWrap, Channel.values()),
                check("sdma.byte-swap", SdmaChecks::byteSwap, Channel.values()));
    }

    private static Check check(String name, Function<Probe, String> body, Channel... channels) {
        return Check.writing(name, probe -> {
            probe.board().sdma().requireAvailable(channels);
            probe.dependsOn("sram.");
            Stream.of(channels).forEach(channel -> probe.dependsOn("sdma." + channel.label()));
            probe.takeover().sram();
            try {
                return body.apply(probe);
            } catch (SdmaException e) {
                throw new CheckFailure(
                        String.valueOf(e.getMessage()),
                        Diagnosis.of(e.hung() ? "sdma-hang" : "sdma-error")
                                .with("channel", e.channel().label()));
            }
        });
    }

    static void checkChannels(Probe probe) {
        hostToLocal(probe);
        localToHost(probe);
    }

    /** The words on either side must stay as they were. */
    private static String hostToLocal(Probe probe) {
        Sram sram = probe.board().sram();
        byte[] expected = Patterns.noise(1, BLOCK + 2 * Integer.BYTES);
        sram.write(BLOCK, expected, Sram.Route.PIO);
        byte[] data = Patterns.noise(2, BLOCK);
        System.arraycopy(data, 0, expected, Integer.BYTES, BLOCK);
        sram.write(BLOCK + Integer.BYTES, data, Sram.Route.DMA);
        compare(probe, expected, sram.read(BLOCK, expected.length, Sram.Route.PIO), BLOCK, Channel.H2L);
        return Numbers.size(BLOCK) + " arrive in the SRAM, and nothing beside them changes";
    }

    private static String localToHost(Probe probe) {
        Sram sram = probe.board().sram();
        byte[] data = Patterns.noise(3, BLOCK);
        sram.write(BLOCK, data, Sram.Route.PIO);
        compare(probe, data, sram.read(BLOCK, BLOCK, Sram.Route.DMA), BLOCK, Channel.L2H);
        return Numbers.size(BLOCK) + " arrive in host memory";
    }

    private static String wholeSram(Probe probe) {
        Sdma sdma = probe.board().sdma();
        byte[] data = Patterns.noise(4, (int) probe.board().sram().region().size());
        sdma.write(0, data);
        roundTrip(probe, data, sdma.read(0, data.length), 0);
        probe.measure("moved", data.length, "bytes");
        return Numbers.size(data.length) + " go there and back, in pieces of "
                + Numbers.size(sdma.longestPiece(Channel.H2L));
    }

    private static String bothAtOnce(Probe probe) {
        Sdma sdma = probe.board().sdma();
        int half = (int) probe.board().sram().region().size() / 2;
        byte[] outgoing = Patterns.noise(5, half);
        byte[] incoming = Patterns.noise(6, half);
        byte[] received = new byte[half];
        sdma.write(0, outgoing);
        sdma.run(Transfer.fromSram(0, received), Transfer.toSram(half, incoming));
        roundTrip(probe, outgoing, received, 0);
        roundTrip(probe, incoming, sdma.read(half, half), half);
        return Numbers.size(half) + " go each way at the same time";
    }

    private static String counterWrap(Probe probe) {
        Sdma sdma = probe.board().sdma();
        for (int transfer = 1; transfer <= TRANSFERS_PAST_WRAP; transfer++) {
            byte[] data = Patterns.noise(transfer, transfer * Integer.BYTES);
            sdma.write(0, data);
            roundTrip(probe, data, sdma.read(0, data.length), 0);
        }
        probe.measure("transfers", TRANSFERS_PAST_WRAP, "");
        return TRANSFERS_PAST_WRAP + " transfers on each channel take its counter past the wrap";
    }

    /** What the unit swaps is not known, so any reordering passes that the other channel undoes. */
    private static String byteSwap(Probe probe) {
        Sdma sdma = probe.board().sdma();
        byte[] plain = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
        sdma.run(Transfer.toSram(0, plain).swapped());
        byte[] stored = sdma.read(0, plain.length);
        byte[] sorted = stored.clone();
        Arrays.sort(sorted);
        String order = HexFormat.ofDelimiter(" ").formatHex(stored, 0, Long.BYTES);
        if (Arrays.equals(stored, plain) || !Arrays.equals(sorted, plain)) {
            throw new CheckFailure("with swapping on, bytes 0 to 7 were stored as " + order);
        }
        byte[] back = new byte[plain.length];
        sdma.run(Transfer.fromSram(0, back).swapped());
        compare(probe, plain, back, 0, Channel.L2H);
        return "bytes 0 to 7 are stored as " + order + ", and swapped back";
    }

    /** Programmed I/O tells which of the two channels spoilt the data. */
    static void roundTrip(Probe probe, byte[] sent, byte[] received, long offset) {
        int wrong = Arrays.mismatch(sent, received);
        if (wrong >= 0) {
            boolean storedWell = probe.board().sram().read(offset + wrong, 1, Sram.Route.PIO)[0] == sent[wrong];
            compare(probe, sent, received, offset, storedWell ? Channel.L2H : Channel.H2L);
        }
    }

    private static void compare(Probe probe, byte[] expected, byte[] found, long offset, Channel channel) {
        int wrong = Arrays.mismatch(expected, found);
        if (wrong >= 0) {
            SramDmaChecks.ruleOutSram(probe, offset + wrong, expected[wrong] ^ found[wrong]);
            throw new CheckFailure(
                    "channel " + channel.label() + " changed the byte at sram:" + Hex.of(offset + wrong) + " from "
                            + Width.BYTE.hex(Byte.toUnsignedLong(expected[wrong])) + " to "
                            + Width.BYTE.hex(Byte.toUnsignedLong(found[wrong])),
                    Diagnosis.of("sdma-corrupt").with("channel", channel.label()));
        }
    }
}
