package io.iopctl.internal.os;

import io.iopctl.error.DeviceException;
import java.util.List;

/** The native memory that a msghdr points to: one iovec, descriptors as control data, then the payload. */
final class MessageBuffer implements AutoCloseable {
    static final int MAX_PAYLOAD = 64 * 1024;

    /** The kernel's SCM_MAX_FD. */
    private static final int MAX_DESCRIPTORS = 253;

    private static final int CONTROL = Posix.IOVEC.size();
    private static final int CONTROL_SIZE = controlLength(MAX_DESCRIPTORS + 1);
    private static final int PAYLOAD = CONTROL + CONTROL_SIZE;

    private final Kernel kernel;
    private final Memory memory;

    MessageBuffer(Kernel kernel) {
        this.kernel = kernel;
        this.memory = kernel.allocate(PAYLOAD + MAX_PAYLOAD);
    }

    /** A msghdr for recvmsg. */
    byte[] toReceive(int length) {
        return msghdr(length, CONTROL_SIZE);
    }

    /** A msghdr for sendmsg. */
    byte[] toSend(byte[] data, int offset, int length, List<Descriptor> descriptors) {
        memory.put(PAYLOAD, data, offset, length);
        if (descriptors.isEmpty()) {
            return msghdr(length, 0);
        }
        if (descriptors.size() > MAX_DESCRIPTORS) {
            throw new IllegalArgumentException("one message cannot carry " + descriptors.size() + " descriptors");
        }
        byte[] control = new byte[controlLength(descriptors.size())];
        Posix.CMSG_LEN.set(control, control.length);
        Posix.CMSG_LEVEL.set(control, Posix.SOL_SOCKET);
        Posix.CMSG_TYPE.set(control, Posix.SCM_RIGHTS);
        for (int i = 0; i < descriptors.size(); i++) {
            Struct.set(
                    control, controlLength(i), Integer.BYTES, descriptors.get(i).number());
        }
        memory.put(CONTROL, control, 0, control.length);
        return msghdr(length, control.length);
    }

    /** Takes what recvmsg left. Descriptors are the only control data on a socket that asked for no other. */
    void unpack(byte[] msghdr, byte[] data, int offset, int length, List<Descriptor> descriptors) {
        memory.get(PAYLOAD, data, offset, length);
        byte[] control = new byte[(int) Posix.MSG_CONTROLLEN.get(msghdr)];
        if (control.length > 0) {
            memory.get(CONTROL, control, 0, control.length);
            for (int at = controlLength(0); at < Posix.CMSG_LEN.get(control); at += Integer.BYTES) {
                descriptors.add(kernel.adopt(Struct.get(control, at, Integer.BYTES), "a received descriptor"));
            }
        }
        if ((Posix.MSG_FLAGS.get(msghdr) & Posix.MSG_CTRUNC) != 0) {
            throw new DeviceException("descriptors sent over a socket were lost: raise `ulimit -n`");
        }
    }

    @Override
    public void close() {
        memory.close();
    }

    private byte[] msghdr(int payloadLength, int controlLength) {
        byte[] iovec = Posix.IOVEC.allocate();
        Posix.IOV_BASE.set(iovec, memory.address() + PAYLOAD);
        Posix.IOV_LEN.set(iovec, payloadLength);
        memory.put(0, iovec, 0, iovec.length);
        byte[] msghdr = Posix.MSGHDR.allocate();
        Posix.MSG_IOV.set(msghdr, memory.address());
        Posix.MSG_IOVLEN.set(msghdr, 1);
        Posix.MSG_CONTROL.set(msghdr, memory.address() + CONTROL);
        Posix.MSG_CONTROLLEN.set(msghdr, controlLength);
        return msghdr;
    }

    private static int controlLength(int descriptors) {
        return Posix.CMSGHDR.size() + descriptors * Integer.BYTES;
    }
}
