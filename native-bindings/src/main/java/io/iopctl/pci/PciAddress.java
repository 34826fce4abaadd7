package io.iopctl.pci;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Hex;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a function sits: domain, bus, device and function number. */
public record PciAddress(int domain, int bus, int device, int function) implements Comparable<PciAddress> {
    private static final Pattern FORM =
            Pattern.compile("(?:(\\p{XDigit}{1,7}):)?(\\p{XDigit}{1,2}):([01]?\\p{XDigit})\\.([0-7])");

    /** Accepts {@code 0000:03:00.0} and {@code 03:00.0}. */
    public static PciAddress parse(String text) {
        return tryParse(text)
                .orElseThrow(() -> new BadInputException(
                        "'" + text + "' is not a PCI address: write it as 0000:03:00.0 or 03:00.0"));
    }

    public static Optional<PciAddress> tryParse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        return Optional.of(new PciAddress(
                parts.group(1) == null ? 0 : Integer.parseInt(parts.group(1), 16),
                Integer.parseInt(parts.group(2), 16),
                Integer.parseInt(parts.group(3), 16),
                Integer.parseInt(parts.group(4))));
    }

    @Override
    public int compareTo(PciAddress other) {
        return Arrays.compare(
                new int[] {domain, bus, device, function},
                new int[] {other.domain, other.bus, other.device, other.function});
    }

    /** The kernel's spelling. */
    @Override
    public String toString() {
        String text = Hex.digits(domain, 4) + ":" + Hex.digits(bus, 2) + ":" + Hex.digits(device, 2) + "." + function;
        return text.toLowerCase(Locale.ROOT);
    }
}
