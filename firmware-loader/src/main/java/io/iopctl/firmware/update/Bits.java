package io.iopctl.firmware.update;

import io.iopctl.firmware.flash.Flash;
import java.util.stream.IntStream;

/** Compares blocks as NOR cells see them: programming clears bits, and only an erase sets them. */
final class Bits {
    private Bits() {}

    /** Whether each bit that is set in the first is set in the second. */
    static boolean allSetIn(byte[] bits, byte[] holder) {
        for (int at = 0; at < bits.length; at++) {
            if ((bits[at] & ~holder[at]) != 0) {
                return false;
            }
        }
        return true;
    }

    /** Whether the bits on which two versions agree are as both have them. */
    static boolean between(byte[] found, byte[] one, byte[] other) {
        return IntStream.range(0, found.length).allMatch(at -> ((found[at] ^ one[at]) & (found[at] ^ other[at])) == 0);
    }

    /** Whether over three quarters of a version's programmed bytes are still there. */
    static boolean mostlyIntact(byte[] found, byte[] version) {
        int programmed = 0;
        int intact = 0;
        for (int at = 0; at < version.length; at++) {
            if (version[at] != Flash.ERASED) {
                programmed++;
                intact += found[at] == version[at] ? 1 : 0;
            }
        }
        return 4L * intact > 3L * programmed;
    }
}
