package io.iopctl.driver.sdma;

import io.iopctl.internal.text.Hex;
import io.iopctl.internal.text.Numbers;
import io.iopctl.pci.DmaBuffer;
import io.iopctl.time.Clock;
import io.iopctl.time.Deadline;
import java.time.Duration;
import java.util.OptionalLong;

/** A transfer under way: cut into pieces that fit the channel and its buffer, each with a deadline. */
final class Job {
    private static final Duration PIECE_TIMEOUT = Duration.ofSeconds(1);

    private final Transfer transfer;
    private final ChannelRegisters registers;
    private final DmaBuffer buffer;
    private final int longestPiece;
    private final Clock clock;
    private final String device;
    private int done;
    private int pieceLength;
    private Deadline deadline;

    Job(Transfer transfer, ChannelRegisters registers, DmaBuffer buffer, int longestPiece, Clock clock, String device) {
        this.transfer = transfer;
        this.registers = registers;
        this.buffer = buffer;
        this.longestPiece = longestPiece;
        this.clock = clock;
        this.device = device;
        deadline = Deadline.after(PIECE_TIMEOUT, clock);
    }

    Channel channel() {
        return transfer.channel();
    }

    boolean isDone() {
        return done == transfer.data().length;
    }

    /** Whether the device may still touch the buffer. */
    boolean isRunning() {
        return pieceLength != 0;
    }

    /** Waits for anyone else's transfer to end, as no register may be touched before that (p443). */
    void prepare() {
        if (!deadline.await(() -> registers.tryPrepare(transfer.byteSwap()))) {
            throw failure(
                    true,
                    "is busy with a transfer that is not ours: firmware is using it, or it hung earlier."
                            + " Nothing was moved. 'iopctl mu reset' frees a hung channel");
        }
    }

    void startNextPiece() {
        if (isRunning() || isDone()) {
            return;
        }
        int length = Math.min(longestPiece, transfer.data().length - done);
        if (channel() == Channel.H2L) {
            buffer.put(0, transfer.data(), done, length);
        }
        pieceLength = length;
        registers.start(buffer.deviceAddress(), transfer.sramOffset() + done, length);
        deadline = Deadline.after(PIECE_TIMEOUT, clock);
    }

    /** Returns whether the running piece has now ended. */
    boolean collectPiece() {
        if (!isRunning()) {
            return false;
        }
        boolean lastLook = deadline.passed();
        OptionalLong errors = registers.finish();
        if (errors.isEmpty()) {
            if (lastLook) {
                throw failure(
                        true,
                        "did not finish " + piece() + " within " + Numbers.time(PIECE_TIMEOUT)
                                + ". Bus mastering is now off. 'iopctl mu reset' frees a hung channel");
            }
            return false;
        }
        String piece = piece();
        int length = pieceLength;
        pieceLength = 0;
        if (errors.getAsLong() != 0) {
            throw failure(
                    false,
                    "failed to move " + piece + ": its error flags are " + Hex.of(errors.getAsLong())
                            + (done == 0 ? "" : ". The " + Numbers.size(done) + " before that arrived")
                            + ". 'iopctl errors show' may say why");
        }
        if (channel() == Channel.L2H) {
            buffer.get(0, transfer.data(), done, length);
        }
        done += length;
        return true;
    }

    /** After a failure elsewhere: gives the running piece the rest of its time, and returns whether it ended. */
    boolean settle() {
        return !isRunning() || deadline.await(() -> registers.finish().isPresent());
    }

    private String piece() {
        return Numbers.size(pieceLength) + " at sram:" + Hex.of(transfer.sramOffset() + done);
    }

    private SdmaException failure(boolean hung, String what) {
        return new SdmaException(channel(), hung, "SDMA channel " + channel().label() + " of " + device + " " + what);
    }
}
