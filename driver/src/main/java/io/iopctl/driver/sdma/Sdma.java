package io.iopctl.driver.sdma;

import io.iopctl.driver.atu.AddressMap;
import io.iopctl.driver.atu.InternalBus;
import io.iopctl.driver.internal.BusMastering;
import io.iopctl.driver.internal.GuardedFunction;
import io.iopctl.driver.internal.Ranges;
import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.BadInputException;
import io.iopctl.error.CancelledException;
import io.iopctl.error.UnavailableException;
import io.iopctl.internal.Cleanup;
import io.iopctl.internal.Internal;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.pci.Region;
import io.iopctl.regmap.Register;
import io.iopctl.regmap.RegisterMap;
import io.iopctl.regmap.Side;
import io.iopctl.regmap.UnknownFactsException;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The SRAM DMA unit (p442 to p457). Most of its register facts must come from an overlay. Its interrupts go to the
 * core, so the host polls.
 */
public final class Sdma implements AutoCloseable {
    private static final int BUFFER_BYTES = 256 << 10;
    private static final Duration PATIENCE = Duration.ofMillis(100);

    private final GuardedFunction function;
    private final BusMastering busMastering;
    private final Region sram;
    private final Function<Register, RegisterHandle> handles;
    private final Map<Channel, ChannelRegisters> registers = new EnumMap<>(Channel.class);
    private final Clock clock;
    private final Set<Channel> available = EnumSet.noneOf(Channel.class);
    private final Map<Channel, ChannelFacts> facts = new EnumMap<>(Channel.class);
    private final Map<Channel, DmaBuffer> buffers = new EnumMap<>(Channel.class);
    /** A channel that hung may wake up, so its buffer is neither reused nor freed before the device is stopped. */
    private final List<DmaBuffer> abandoned = new ArrayList<>();

    /** The configuration in which bus mastering was last seen to be on; empty while it is not held. */
    private OptionalInt masterAt = OptionalInt.empty();

    /** @hidden */
    @Internal
    public Sdma(
            GuardedFunction function,
            BusMastering busMastering,
            InternalBus bus,
            Region sram,
            RegisterMap map,
            Clock clock) {
        this.function = function;
        this.busMastering = busMastering;
        this.sram = sram;
        this.clock = clock;
        long pmmr = new AddressMap(map).pmmr().start();
        handles = register -> new RegisterHandle(register, bus, pmmr + register.offset(), Side.CORE);
        for (Channel channel : Channel.values()) {
            facts.put(channel, ChannelFacts.of(channel, map.unit("sdma")));
        }
    }

    /**
     * Checks, without any access, that these channels can be used.
     *
     * @throws UnavailableException naming the missing register facts, or why the back end has no DMA
     */
    public void requireAvailable(Channel... channels) {
        if (available.containsAll(Arrays.asList(channels))) {
            return;
        }
        Optional<String> noDma = function.whyNoDma();
        try {
            UnknownFactsException.require(
                    "SDMA",
                    Stream.of(channels)
                            .flatMap(channel -> facts(channel).needed().stream())
                            .toList());
        } catch (UnknownFactsException e) {
            throw noDma.isEmpty() ? e : new UnavailableException(noDma.get() + ". Besides, " + e.getMessage());
        }
        if (noDma.isPresent()) {
            throw new UnavailableException(noDma.get());
        }
        if (Stream.of(channels).anyMatch(channel -> longestPiece(channel) == 0)) {
            throw new BadInputException("the overlay's MAX_COUNT and COUNT fields leave SDMA no room for one dword");
        }
        available.addAll(Arrays.asList(channels));
    }

    /** The most bytes that a channel moves in one go. Longer transfers are split. */
    public int longestPiece(Channel channel) {
        return (int) Math.min(BUFFER_BYTES, facts(channel).longestTransfer());
    }

    public byte[] read(long sramOffset, int length) {
        byte[] data = new byte[length];
        run(Transfer.fromSram(sramOffset, data));
        return data;
    }

    public void write(long sramOffset, byte[] data) {
        run(Transfer.toSram(sramOffset, data));
    }

    /**
     * Runs a transfer, or one on each channel at the same time, to the end.
     *
     * @throws SdmaException if a channel reports an error or hangs
     */
    public void run(Transfer... transfers) {
        Channel[] channels =
                Stream.of(transfers).map(Transfer::channel).distinct().toArray(Channel[]::new);
        if (channels.length != transfers.length) {
            throw new BadInputException("an SDMA channel takes one transfer at a time");
        }
        Stream.of(transfers).forEach(transfer -> Ranges.check(sram, transfer.sramOffset(), transfer.data().length));
        requireAvailable(channels);
        function.gate().admit();
        List<Job> jobs = Stream.of(transfers).map(this::job).toList();
        jobs.forEach(Job::prepare);
        holdBusMaster();
        try (Cleanup cleanup = new Cleanup()) {
            if (function.gate().isDryRun()) {
                cleanup.add(this::releaseBusMaster);
                jobs.forEach(Job::startNextPiece);
                return;
            }
            jobs.forEach(job -> cleanup.add(() -> stopIfRunning(job)));
            drive(jobs);
        }
    }

    /**
     * Bus mastering stays on from one transfer to the next, as switching it costs more than a short transfer.
     *
     * @hidden
     */
    @Internal
    public void releaseBusMaster() {
        if (masterAt.isPresent()) {
            masterAt = OptionalInt.empty();
            busMastering.release();
        }
    }

    /** Stops the device if a channel hung, then frees the buffers. */
    @Override
    public void close() {
        try (Cleanup cleanup = new Cleanup()) {
            Stream.concat(buffers.values().stream(), abandoned.stream()).forEach(buffer -> cleanup.add(buffer::close));
            if (!abandoned.isEmpty()) {
                cleanup.add(busMastering::stop);
            }
            cleanup.add(this::releaseBusMaster);
            buffers.clear();
            abandoned.clear();
        }
    }

    private void holdBusMaster() {
        if (masterAt.isEmpty()) {
            busMastering.acquire();
        } else if (masterAt.getAsInt() != function.configVersion()) {
            busMastering.ensureOn();
        }
        masterAt = OptionalInt.of(function.configVersion());
    }

    private void drive(List<Job> jobs) {
        while (!jobs.stream().allMatch(Job::isDone)) {
            CancelledException.throwIfInterrupted();
            jobs.forEach(Job::startNextPiece);
            // Each job has a deadline of its own, and throws when that passes.
            Deadline.after(PATIENCE, clock)
                    .await(() ->
                            jobs.stream().filter(Job::collectPiece).findAny().isPresent());
        }
    }

    private void stopIfRunning(Job job) {
        boolean ended = false;
        try {
            ended = job.settle();
        } finally {
            if (!ended) {
                abandoned.add(Objects.requireNonNull(buffers.remove(job.channel())));
                busMastering.stop();
            }
        }
    }

    private Job job(Transfer transfer) {
        Channel channel = transfer.channel();
        int longest = longestPiece(channel);
        DmaBuffer buffer = buffers.computeIfAbsent(channel, unused -> function.allocateDma(longest, Long.SIZE));
        return new Job(
                transfer,
                registers.computeIfAbsent(channel, unused -> new ChannelRegisters(facts(channel), handles)),
                buffer,
                longest,
                clock,
                function.name());
    }

    private ChannelFacts facts(Channel channel) {
        return Objects.requireNonNull(facts.get(channel));
    }
}
