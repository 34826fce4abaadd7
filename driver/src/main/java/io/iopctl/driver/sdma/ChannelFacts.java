package io.iopctl.driver.sdma;

import io.iopctl.regmap.Constant;
import io.iopctl.regmap.Fact;
import io.iopctl.regmap.Field;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Everything that the register map must know before a channel can be used. */
record ChannelFacts(
        Register hostLow,
        Register hostHigh,
        Register local,
        Register byteCount,
        Register counter,
        Register control,
        Register swapControl,
        List<Field> countFields,
        Constant maxCount,
        Constant swapOn,
        Constant swapOff) {

    /** The host address is the destination of one channel and the source of the other. */
    static ChannelFacts of(Channel channel, Unit sdma) {
        boolean toHost = channel == Channel.L2H;
        String prefix = channel.name() + "_";
        Register byteCount = sdma.register(prefix + "BCR");
        return new ChannelFacts(
                sdma.register(prefix + (toHost ? "DLAR" : "SLAR")),
                sdma.register(prefix + (toHost ? "DUAR" : "SUAR")),
                sdma.register(prefix + (toHost ? "SLAR" : "DLAR")),
                byteCount,
                sdma.register(prefix + "ICAR"),
                sdma.register(prefix + "CSR"),
                sdma.register(prefix + "BSCR"),
                Stream.of("COUNT", "COUNT_COPY")
                        .flatMap(name -> byteCount.findField(name).stream())
                        .toList(),
                sdma.constant("MAX_COUNT"),
                sdma.constant("SWAP_ON"),
                sdma.constant("SWAP_OFF"));
    }

    List<Fact> needed() {
        List<Fact> facts = new ArrayList<>(List.of(hostLow, hostHigh, local, byteCount, counter, control, swapControl));
        facts.addAll(countFields);
        facts.addAll(List.of(control.field("CHGO"), control.field("ERROR"), swapControl.field("SWAP")));
        facts.addAll(List.of(maxCount, swapOn, swapOff));
        return facts;
    }

    /** The most whole dwords, in bytes, that the limit and every count field allow. */
    long longestTransfer() {
        long widest = countFields.stream().mapToLong(Field::maxValue).min().orElseThrow();
        return Math.min(widest, maxCount.value()) & -Integer.BYTES;
    }
}
