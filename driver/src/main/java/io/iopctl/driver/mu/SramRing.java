package io.iopctl.driver.mu;

import io.iopctl.driver.internal.Slice;
import io.iopctl.error.BadInputException;
import io.iopctl.error.DeviceException;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Region;
import java.util.OptionalInt;

/** Four queues in SRAM, signalled by doorbells, for silicon without hardware queues. See firmware-protocol.md. */
public final class SramRing {
    private static final int MAGIC = 0x52504F49;
    private static final int VERSION = 1;
    private static final int MOST_ENTRIES = 16384;
    private static final int VERSION_AT = 0x04;
    private static final int ENTRIES_AT = 0x08;
    private static final int POINTERS_AT = 0x10;
    private static final int SLOTS_AT = 0x40;
    private static final int TO_CORE_DOORBELL = 1 << 30;
    private static final int TO_HOST_DOORBELL = 1 << 27;

    private final Region memory;
    private final long offset;
    private final int entries;

    /** In the order of the layout. */
    private enum Queue {
        INBOUND_FREE,
        INBOUND_POST,
        OUTBOUND_POST,
        OUTBOUND_FREE
    }

    private SramRing(Region sram, long offset, int entries) {
        this.offset = offset;
        this.entries = entries;
        memory = new Slice("ring", sram, offset, SLOTS_AT + (long) Queue.values().length * entries * Integer.BYTES);
    }

    /** The ring that firmware has set up at an SRAM offset. */
    public static SramRing at(Region sram, long offset) {
        String none = "there is no ring at sram:" + Hex.of(offset) + ": ";
        int magic = sram.read32(offset);
        if (magic != MAGIC) {
            throw new DeviceException(none + "it starts with " + Hex.word(magic) + ", not " + Hex.word(MAGIC));
        }
        int version = sram.read32(offset + VERSION_AT);
        if (version != VERSION) {
            throw new DeviceException(
                    none + "its layout has version " + version + ", and only " + VERSION + " is known");
        }
        SramRing ring = new SramRing(sram, offset, sram.read32(offset + ENTRIES_AT));
        if (!ring.fits(sram)) {
            throw new DeviceException(
                    none + "it claims " + Integer.toUnsignedString(ring.entries) + " entries a queue");
        }
        return ring;
    }

    /** Sets up an empty ring, as firmware would. */
    public static SramRing create(Region sram, long offset, int entries) {
        SramRing ring = new SramRing(sram, offset, entries);
        if (!ring.fits(sram)) {
            throw new BadInputException("a ring has a power of two of entries, from 2 to " + MOST_ENTRIES
                    + ", and must fit in the SRAM; " + entries + " at sram:" + Hex.of(offset) + " will not do");
        }
        for (long at = 0; at < ring.size(); at += Integer.BYTES) {
            ring.memory.write32(at, 0);
        }
        ring.memory.write32(VERSION_AT, VERSION);
        ring.memory.write32(ENTRIES_AT, entries);
        ring.memory.write32(0, MAGIC);
        return ring;
    }

    /** Where it starts in the SRAM. */
    public long offset() {
        return offset;
    }

    /** The bytes that it takes. */
    public long size() {
        return memory.size();
    }

    public MessageQueues hostEnd(MessagingUnit mu) {
        return new End(
                mu.host(),
                TO_CORE_DOORBELL,
                Queue.INBOUND_POST,
                Queue.OUTBOUND_POST,
                Queue.OUTBOUND_FREE,
                Queue.INBOUND_FREE);
    }

    /** The end that firmware has, for a test that plays the core. */
    public MessageQueues coreEnd(MessagingUnit mu) {
        return new End(
                mu.core(),
                TO_HOST_DOORBELL,
                Queue.OUTBOUND_POST,
                Queue.INBOUND_POST,
                Queue.INBOUND_FREE,
                Queue.OUTBOUND_FREE);
    }

    private boolean fits(Region sram) {
        return entries >= 2
                && entries <= MOST_ENTRIES
                && Integer.bitCount(entries) == 1
                && offset + size() <= sram.size();
    }

    private final class End implements MessageQueues {
        private final Endpoint endpoint;
        private final int doorbell;
        private final Queue posting;
        private final Queue receiving;
        private final Queue giving;
        private final Queue taking;

        End(Endpoint endpoint, int doorbell, Queue posting, Queue receiving, Queue giving, Queue taking) {
            this.endpoint = endpoint;
            this.doorbell = doorbell;
            this.posting = posting;
            this.receiving = receiving;
            this.giving = giving;
            this.taking = taking;
        }

        @Override
        public boolean post(int entry) {
            return add(posting, Entries.checked(entry));
        }

        @Override
        public OptionalInt receive() {
            return take(receiving);
        }

        @Override
        public boolean giveFree(int entry) {
            return add(giving, Entries.checked(entry));
        }

        @Override
        public OptionalInt takeFree() {
            return take(taking);
        }

        /** Writes through the ATU keep their order (p402), so the doorbell cannot overtake the entry. */
        private boolean add(Queue queue, int entry) {
            int head = memory.read32(headAt(queue));
            if (waiting(queue, head, memory.read32(tailAt(queue))) == entries) {
                return false;
            }
            memory.write32(slotAt(queue, head), entry);
            memory.write32(headAt(queue), head + 1);
            endpoint.ring(doorbell);
            return true;
        }

        private OptionalInt take(Queue queue) {
            int tail = memory.read32(tailAt(queue));
            if (waiting(queue, memory.read32(headAt(queue)), tail) == 0) {
                return OptionalInt.empty();
            }
            int entry = memory.read32(slotAt(queue, tail));
            memory.write32(tailAt(queue), tail + 1);
            // Firmware may be holding an entry back for want of room. The host never waits like that.
            if (doorbell == TO_CORE_DOORBELL) {
                endpoint.ring(doorbell);
            }
            return OptionalInt.of(entry);
        }

        private int waiting(Queue queue, int head, int tail) {
            if (Integer.compareUnsigned(head - tail, entries) > 0) {
                throw new DeviceException("the ring at sram:" + Hex.of(offset) + " is corrupt: queue " + index(queue)
                        + " has head " + Hex.word(head) + " and tail " + Hex.word(tail) + ". Restart the firmware");
            }
            return head - tail;
        }
    }

    @SuppressWarnings("EnumOrdinal")
    private static int index(Queue queue) {
        return queue.ordinal();
    }

    private static long headAt(Queue queue) {
        return POINTERS_AT + 2L * Integer.BYTES * index(queue);
    }

    private static long tailAt(Queue queue) {
        return headAt(queue) + Integer.BYTES;
    }

    private long slotAt(Queue queue, int count) {
        return SLOTS_AT + ((long) index(queue) * entries + (count & (entries - 1))) * Integer.BYTES;
    }
}
