package io.iopctl.driver.mu;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import io.iopctl.pci.Width;

/** The one value that no queue can carry. */
final class Entries {
    private Entries() {}

    static int checked(int entry) {
        if (entry == (int) Width.DWORD.allOnes()) {
            throw new BadInputException(
                    Hex.word(entry) + " cannot be a queue entry: it is what an empty queue reads as");
        }
        return entry;
    }
}
