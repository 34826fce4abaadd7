package io.iopctl.emulator.internal.atu;

import io.iopctl.emulator.internal.core.Bits;
import io.iopctl.emulator.internal.core.BusAbort;
import io.iopctl.emulator.internal.core.RegisterFile;
import io.iopctl.emulator.internal.core.Target;

/** The error bits of the PCI Express ATU. An error is logged twice: for the host, and for firmware (p270). */
final class ExpressErrors implements ErrorLog {
    private static final String UNSUPPORTED = "UNSUPPORTED_REQUEST";
    private static final int WITH_DATA = 0x4000_0000;
    private static final int FOUR_DWORD_HEADER = 0x2000_0000;
    private static final int HEADER_DWORDS = 4;

    private final RegisterFile registers;

    ExpressErrors(RegisterFile registers) {
        this.registers = registers;
    }

    @Override
    public void notDecoded(Request request) {
        raise("PE_DSTS", "UR_DETECTED");
        log(UNSUPPORTED, request); // p273
    }

    @Override
    public void aborted(Request request, BusAbort abort) {
        log("COMPLETER_ABORT", request); // p273
        raise("ATUSR", "SIGNALED_TARGET_ABORT");
        raise("ATUISR", "SIGNALED_TARGET_ABORT");
        if (abort.isUnclaimed()) {
            raise("ATUISR", "INTERNAL_MASTER_ABORT");
        }
    }

    /** A write is posted, so its sender never hears that it failed. */
    @Override
    public void refusedByHost(boolean write) {
        if (!write) {
            raise("ATUSR", "RECEIVED_MASTER_ABORT");
            raise("ATUISR", "RECEIVED_MASTER_ABORT");
            logForFirmware("RECEIVED_UR_COMPLETION", new int[HEADER_DWORDS]);
        }
    }

    private void log(String error, Request request) {
        int[] header = header(request);
        boolean masked = isSet("ERRUNC_MSK", error);
        Bits status = registers.field("ERRUNC_STS", error);
        Bits first = registers.field("ADVERR_CTL", "FIRST_ERROR");
        boolean logInUse = (status.register().get() & (1 << first.get())) != 0;
        if (!masked && !logInUse) {
            first.set(status.lsb());
            store("ADVERR_LOG", header);
        }
        status.raise();
        boolean reported = !masked && (!error.equals(UNSUPPORTED) || isSet("PE_DCTL", "UR_REPORT"));
        if (isSet("ERRUNC_SEV", error)) {
            signalUncorrectable("FATAL", reported);
        } else if (request.write()) {
            signalUncorrectable("NONFATAL", reported);
        } else {
            signalAdvisory(reported);
        }
        logForFirmware(error, header);
    }

    private void signalUncorrectable(String severity, boolean reported) {
        raise("PE_DSTS", severity + "_DETECTED");
        boolean systemError = isSet("ATUCMD", "SERR_ENABLE");
        if (reported && systemError) {
            raise("ATUSR", "SIGNALED_SERR");
        }
        if (reported && (systemError || isSet("PE_DCTL", severity + "_REPORT"))) {
            raise("ATUISR", "UNCORRECTABLE_MSG");
        }
    }

    /** A failed read is answered with an error completion, so its message is only a correctable one (p273). */
    private void signalAdvisory(boolean reported) {
        raise("PE_DSTS", "CORRECTABLE_DETECTED");
        raise("ERRCOR_STS", "ADVISORY_NONFATAL");
        if (reported && !isSet("ERRCOR_MSK", "ADVISORY_NONFATAL") && isSet("PE_DCTL", "CORRECTABLE_REPORT")) {
            raise("ATUISR", "CORRECTABLE_MSG");
        }
    }

    private void logForFirmware(String error, int[] header) {
        if (isSet("PIE_MSK", error)) {
            return; // p394
        }
        if (registers.get("PIE_STS").get() == 0) {
            store("PIE_LOG", header);
        }
        raise("PIE_STS", error);
        raise("ATUISR", "INTERFACE_ERROR");
    }

    /** The packet header of a memory request from requester 00:00.0, with tag 0. */
    private static int[] header(Request request) {
        int upper = (int) (request.address() >>> Integer.SIZE);
        int lower = (int) Target.dwordOf(request.address());
        int dwords = Math.max(1, request.bytes() / Integer.BYTES);
        int format = (request.write() ? WITH_DATA : 0) | (upper == 0 ? 0 : FOUR_DWORD_HEADER) | dwords;
        int byteEnables = ((1 << request.bytes()) - 1) << (request.address() - Target.dwordOf(request.address()));
        return upper == 0 ? new int[] {format, byteEnables, lower, 0} : new int[] {format, byteEnables, upper, lower};
    }

    private void store(String log, int[] header) {
        for (int i = 0; i < header.length; i++) {
            registers.get(log + i).set(header[i]);
        }
    }

    private boolean isSet(String register, String field) {
        return registers.field(register, field).isSet();
    }

    private void raise(String register, String field) {
        registers.field(register, field).raise();
    }
}
