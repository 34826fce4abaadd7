package io.iopctl.pci.vfio;

import io.iopctl.internal.os.Descriptor;
import io.iopctl.internal.os.Struct;
import java.util.Arrays;
import java.util.OptionalInt;

/** VFIO's conventions: a struct starts with its size, {@code argsz}, and may be followed by a chain of capabilities. */
final class Requests {
    private Requests() {}

    static byte[] of(Struct struct) {
        return withSize(struct.allocate(), struct.size());
    }

    /** A copy with room for {@code size} bytes. */
    static byte[] withSize(byte[] request, int size) {
        byte[] sized = Arrays.copyOf(request, size);
        Struct.set(sized, 0, Integer.BYTES, size);
        return sized;
    }

    /** Returns the reply, after asking again if the kernel wanted more room. */
    static byte[] query(Descriptor descriptor, long number, byte[] request) {
        byte[] reply = request.clone();
        descriptor.ioctl(number, reply);
        int needed = (int) Struct.get(reply, 0, Integer.BYTES);
        if (needed > request.length) {
            reply = withSize(request, needed);
            descriptor.ioctl(number, reply);
        }
        return reply;
    }

    /** Where a capability starts in a reply. */
    static OptionalInt findCapability(byte[] reply, Struct.Member firstOffset, int id) {
        for (int at = (int) firstOffset.get(reply); at != 0; at = (int) Uapi.CAP_NEXT.get(reply, at)) {
            if (Uapi.CAP_ID.get(reply, at) == id) {
                return OptionalInt.of(at);
            }
        }
        return OptionalInt.empty();
    }
}
