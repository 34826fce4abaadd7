package io.iopctl.driver.mu;

import io.iopctl.driver.internal.RegisterHandle;
import io.iopctl.error.BadInputException;
import io.iopctl.regmap.Field;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * One party's end of the mailboxes and doorbells (p403, p404). The host's and the core's are mirror images: what one
 * sends, the other receives.
 */
public final class Endpoint {
    /** How many mailboxes there are in each direction. */
    public static final int MAILBOXES = 2;

    private final List<RegisterHandle> outboxes;
    private final List<RegisterHandle> inboxes;
    private final RegisterHandle peerDoorbell;
    private final RegisterHandle ownDoorbell;
    private final RegisterHandle status;
    private final RegisterHandle mask;
    private final List<Field> messageFlags;

    /** The registers of a direction start with I (inbound, to the core) or O. */
    private Endpoint(Function<String, RegisterHandle> view, String sending, String receiving) {
        outboxes = List.of(view.apply(sending + "MR0"), view.apply(sending + "MR1"));
        inboxes = List.of(view.apply(receiving + "MR0"), view.apply(receiving + "MR1"));
        peerDoorbell = view.apply(sending + "DR");
        ownDoorbell = view.apply(receiving + "DR");
        status = view.apply(receiving + "ISR");
        mask = view.apply(receiving + "IMR");
        messageFlags =
                List.of(status.register().field("MESSAGE0"), status.register().field("MESSAGE1"));
    }

    static Endpoint ofHost(MuViews views) {
        return new Endpoint(views::host, "I", "O");
    }

    static Endpoint ofCore(MuViews views) {
        return new Endpoint(views::core, "O", "I");
    }

    /** Writes a mailbox, which interrupts the other party. Nothing stops it overwriting an unread message. */
    public void send(int mailbox, int message) {
        outboxes.get(checked(mailbox)).write32(message);
    }

    /** Takes a mailbox's message, if a new one has come. */
    public OptionalInt receive(int mailbox) {
        Field flag = messageFlags.get(checked(mailbox));
        if (!flag.isSet(status.read())) {
            return OptionalInt.empty();
        }
        // Cleared first: a message that comes in between is then seen twice rather than never.
        status.write(flag.mask());
        return OptionalInt.of(inboxes.get(mailbox).read32());
    }

    /** Sets doorbell bits at the other party, with one write. */
    public void ring(int bits) {
        peerDoorbell.write32(bits);
    }

    /** The bits that this party rang and the other has not cleared. */
    public int unanswered() {
        return peerDoorbell.read32();
    }

    /** The doorbell bits that the other party rang. */
    public int doorbells() {
        return ownDoorbell.read32();
    }

    /** Clears doorbell bits that the other party rang. */
    public void acknowledge(int bits) {
        ownDoorbell.write32(bits);
    }

    /** This party's interrupt causes: OISR for the host, IISR for the core. Masks do not change it (p404). */
    public int status() {
        return status.read32();
    }

    /** Clears those status bits that clear on a 1. The rest follow their source. */
    public void clearStatus(int bits) {
        status.write32(bits);
    }

    /** A 1 keeps that bit of {@link #status} from interrupting (p418). */
    public int mask() {
        return mask.read32();
    }

    public void setMask(int bits) {
        mask.write32(bits);
    }

    /** The mask that hides every known cause. */
    public int allCauses() {
        return (int)
                mask.register().fields().stream().mapToLong(Field::knownMask).sum();
    }

    private static int checked(int mailbox) {
        if (mailbox < 0 || mailbox >= MAILBOXES) {
            throw new BadInputException("there is no mailbox " + mailbox + "; there are 0 and 1");
        }
        return mailbox;
    }
}
