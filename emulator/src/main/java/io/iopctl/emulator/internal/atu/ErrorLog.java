package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.internal.core.BusAbort;

/** How an ATU records failed accesses in its registers. */
interface ErrorLog {
    /** No window took the request. */
    void notDecoded(Request request);

    /** A window took the request, and the internal bus aborted it. */
    void aborted(Request request, BusAbort abort);

    /** The host refused a request of the board's own. */
    void refusedByHost(boolean write);
}
