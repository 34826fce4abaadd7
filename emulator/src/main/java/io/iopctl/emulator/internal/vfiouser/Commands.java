package io.iopctl.emulator.internal.vfiouser;

import io.iopctl.emulator.internal.host.Slot;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.os.Descriptor;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** What each vfio-user command does, and the body of its reply. Most bodies are the structs of linux/vfio.h. */
final class Commands {
    private static final int VERSION = 1;
    private static final int DMA_MAP = 2;
    private static final int DMA_UNMAP = 3;
    private static final int DEVICE_INFO = 4;
    private static final int REGION_INFO = 5;
    private static final int IRQ_INFO = 7;
    private static final int SET_IRQS = 8;
    private static final int REGION_READ = 9;
    private static final int REGION_WRITE = 10;
    private static final int RESET = 13;

    private static final String CAPABILITIES = "{\"capabilities\":{\"max_msg_fds\":8}}\0";
    private static final int RESETTABLE_PCI_DEVICE = 0x3;
    private static final int IRQ_INDEXES = 5;
    private static final int UNMAP_ALL = 0x2;
    private static final int REGION_READABLE = 0x1;
    private static final int REGION_WRITABLE = 0x2;
    private static final int IRQ_EVENTFD = 0x1;
    private static final int IRQ_MASKABLE_AND_AUTOMASKED = 0x6;
    private static final int IRQ_NO_RESIZE = 0x8;

    private final Slot slot;
    private final Regions regions;
    private final GuestMemory memory;
    private final GuestInterrupts interrupts;

    Commands(Slot slot, Regions regions, GuestMemory memory, GuestInterrupts interrupts) {
        this.slot = slot;
        this.regions = regions;
        this.memory = memory;
        this.interrupts = interrupts;
    }

    /**
     * Carries out a command.
     *
     * @throws BadInputException if the client asked for something impossible
     * @throws BufferUnderflowException if the body is too short
     */
    ByteBuffer run(Message message) {
        ByteBuffer body = message.body();
        return switch (message.command()) {
            case VERSION -> version(body);
            case DMA_MAP -> map(body, message.descriptors());
            case DMA_UNMAP -> unmap(body);
            case DEVICE_INFO -> info(RESETTABLE_PCI_DEVICE, Regions.COUNT, IRQ_INDEXES);
            case REGION_INFO -> regionInfo(index(body, Regions.COUNT));
            case IRQ_INFO -> irqInfo(index(body, IRQ_INDEXES));
            case SET_IRQS -> setIrqs(body, message.descriptors());
            case REGION_READ -> access(false, body);
            case REGION_WRITE -> access(true, body);
            case RESET -> reset();
            default -> throw new BadInputException("there is no command " + message.command());
        };
    }

    private static ByteBuffer version(ByteBuffer body) {
        if (body.getShort() != 0) {
            throw new BadInputException("this server speaks major version 0");
        }
        byte[] json = CAPABILITIES.getBytes(StandardCharsets.US_ASCII);
        return Message.newBody(Integer.BYTES + json.length).putInt(0).put(json);
    }

    /** A range without a descriptor is not guest RAM, so the device does not reach it. */
    private ByteBuffer map(ByteBuffer body, List<Descriptor> descriptors) {
        int rights = flags(body);
        long fileOffset = body.getLong();
        long address = body.getLong();
        long size = body.getLong();
        if (!descriptors.isEmpty()) {
            memory.map(address, size, descriptors.get(0), fileOffset, rights);
        }
        return Message.newBody(0);
    }

    private ByteBuffer unmap(ByteBuffer body) {
        slot.settle();
        if ((flags(body) & UNMAP_ALL) != 0) {
            memory.unmapAll();
        } else {
            memory.unmap(body.getLong(), body.getLong());
        }
        return body;
    }

    private ByteBuffer regionInfo(int index) {
        long size = regions.size(index);
        int rights = index == Regions.ROM ? REGION_READABLE : REGION_READABLE | REGION_WRITABLE;
        // After the index come the capability offset, the 64-bit size and the 64-bit file offset.
        return info(size == 0 ? 0 : rights, index, 0, (int) size, 0, 0, 0);
    }

    private ByteBuffer irqInfo(int index) {
        return info(IRQ_EVENTFD | (index == 0 ? IRQ_MASKABLE_AND_AUTOMASKED : IRQ_NO_RESIZE), index, vectors(index));
    }

    private ByteBuffer setIrqs(ByteBuffer body, List<Descriptor> descriptors) {
        int flags = flags(body);
        int index = body.getInt();
        int start = body.getInt();
        int count = body.getInt();
        if (start < 0 || count < 0 || count > vectors(index) - start) {
            throw new BadInputException("interrupt index " + index + " has " + vectors(index) + " vectors");
        }
        if (vectors(index) > 0) {
            interrupts.set(GuestInterrupts.MODES.get(index), flags, start, count, descriptors);
            slot.settle();
        }
        return Message.newBody(0);
    }

    private ByteBuffer access(boolean write, ByteBuffer body) {
        long offset = body.getLong();
        int region = body.getInt();
        int count = body.getInt();
        if (count < 0 || count > Message.MAX_DATA_BYTES) {
            throw new BadInputException("an access of " + Integer.toUnsignedString(count) + " bytes is too long");
        }
        ByteBuffer reply = Message.newBody(body.position() + (write ? 0 : count));
        reply.putLong(offset).putInt(region).putInt(count);
        byte[] data = new byte[count];
        if (write) {
            body.get(data);
        }
        regions.access(write, region, offset, data);
        return write ? reply : reply.put(data);
    }

    private ByteBuffer reset() {
        slot.reset();
        return Message.newBody(0);
    }

    private int vectors(int index) {
        boolean known = index >= 0 && index < GuestInterrupts.MODES.size();
        return known ? slot.interruptCount(GuestInterrupts.MODES.get(index)) : 0;
    }

    /** Every struct starts with its own size and its flags. */
    private static int flags(ByteBuffer body) {
        return (int) (body.getLong() >>> Integer.SIZE);
    }

    private static int index(ByteBuffer body, int count) {
        flags(body);
        int index = body.getInt();
        if (index < 0 || index >= count) {
            throw new BadInputException("there is no index " + index);
        }
        return index;
    }

    private static ByteBuffer info(int... words) {
        int size = Integer.BYTES * (1 + words.length);
        ByteBuffer struct = Message.newBody(size).putInt(size);
        for (int word : words) {
            struct.putInt(word);
        }
        return struct;
    }
}
