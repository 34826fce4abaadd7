package io.iopctl.pci.dump;

import io.iopctl.error.BadInputException;
import io.iopctl.internal.os.Struct;
import io.iopctl.internal.text.BundleArchive;
import io.iopctl.internal.text.UserFiles;
import io.iopctl.pci.PciAddress;
import io.iopctl.pci.PciFunction;
import io.iopctl.pci.Region;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Configuration space in a file: the text of {@code lspci -x} to {@code -xxxx}, a raw copy, or a support bundle. */
public final class DumpFile {
    private static final int MAX_FILE_SIZE = 64 << 20;

    private DumpFile() {}

    /**
     * Reads every function in a file, in the file's order.
     *
     * <p>A raw {@code config} file holds no address. It gets the one that its folder is named after, else 00:00.0.
     */
    public static List<PciFunction> read(Path file) {
        byte[] bytes = UserFiles.read(file, "dump", MAX_FILE_SIZE);
        if (BundleArchive.isArchive(bytes)) {
            bytes = BundleArchive.configIn(file, bytes);
        }
        String text = UserFiles.decode(bytes);
        Map<PciAddress, byte[]> spaces = new LspciText(file.toString()).parse(text);
        if (spaces.isEmpty()) {
            return List.of(raw(file, bytes, text));
        }
        List<PciFunction> functions = new ArrayList<>();
        spaces.forEach((address, space) -> functions.add(new DumpFunction(file, address, space)));
        return List.copyOf(functions);
    }

    /** Text that {@code lspci -F} reads, made by aligned dword reads. A skipped dword is not read, and shows as ff. */
    public static String format(PciFunction function, Set<Integer> skippedDwordOffsets) {
        Region config = function.config();
        byte[] space = new byte[(int) config.size()];
        for (int offset = 0; offset < space.length; offset += Integer.BYTES) {
            int value = skippedDwordOffsets.contains(offset) ? -1 : config.read32(offset);
            Struct.set(space, offset, Integer.BYTES, value);
        }
        return LspciText.format(function.address(), space);
    }

    private static PciFunction raw(Path file, byte[] bytes, String asText) {
        // The header has reserved zeros, unless the function did not answer and it is all ones.
        boolean binary = asText.contains("\0") || (bytes.length > 0 && bytes[0] == -1 && bytes[bytes.length - 1] == -1);
        if (!binary) {
            throw new BadInputException(
                    file + " has no rows of configuration space: save it with `lspci -xxxx` as root");
        }
        if (!LspciText.SIZES.contains(bytes.length)) {
            throw new BadInputException(file + " is neither the text of `lspci -x` nor a raw config file, which has"
                    + " 64, 256 or 4096 bytes, not " + bytes.length);
        }
        Path folder = file.toAbsolutePath().resolveSibling("").getFileName();
        PciAddress address = PciAddress.tryParse(String.valueOf(folder)).orElse(new PciAddress(0, 0, 0, 0));
        return new DumpFunction(file, address, bytes);
    }
}
