package io.iopctl.internal.os;

/** What a binding implements. */
interface Provider extends SystemCalls, SocketCalls {
    /** Takes over a range that mmap returned: closing the result unmaps it. */
    Memory adopt(long address, long size);
}
