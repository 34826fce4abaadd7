package io.iopctl.pci;

import io.iopctl.internal.text.Hex;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Names from the system's {@code pci.ids}. The file is read at the first question, and searched rather than parsed. */
public final class PciIds {
    private static final PciIds SYSTEM =
            new PciIds(List.of(Path.of("/usr/share/misc"), Path.of("/usr/share/hwdata"), Path.of("/usr/share")));

    private final List<Path> folders;

    /** A character for each byte, which is the quickest to load; names are decoded when found. */
    private @Nullable String bytes;

    PciIds(List<Path> folders) {
        this.folders = folders;
    }

    /** Knows no names if the system has no such file. */
    public static PciIds system() {
        return SYSTEM;
    }

    public Optional<String> vendor(int vendor) {
        return entry(id(vendor, 4));
    }

    public Optional<String> device(int vendor, int device) {
        return child(id(vendor, 4), id(device, 4));
    }

    /** The name of the subclass, or else of the class. */
    public Optional<String> className(int classCode24) {
        String baseClass = "C " + id(classCode24 >>> 16 & 0xFF, 2);
        return child(baseClass, id(classCode24 >>> 8 & 0xFF, 2)).or(() -> entry(baseClass));
    }

    private Optional<String> entry(String key) {
        int at = text().indexOf("\n" + key);
        return at < 0 ? Optional.empty() : Optional.of(restOfLine(at + 1 + key.length()));
    }

    private Optional<String> child(String parent, String key) {
        String text = text();
        int at = text.indexOf("\n" + parent);
        while (at >= 0) {
            at = text.indexOf('\n', at + 1);
            if (at + 1 == text.length() || "\t#\r\n".indexOf(text.charAt(at + 1)) < 0) {
                break;
            }
            if (text.startsWith("\t" + key, at + 1)) {
                return Optional.of(restOfLine(at + 2 + key.length()));
            }
        }
        return Optional.empty();
    }

    private String restOfLine(int start) {
        String raw = text().substring(start, text().indexOf('\n', start));
        return new String(raw.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8).strip();
    }

    private synchronized String text() {
        if (bytes == null) {
            bytes = "\n" + load().orElse("") + "\n";
        }
        return bytes;
    }

    private Optional<String> load() {
        return folders.stream()
                .flatMap(
                        folder -> read(folder.resolve("pci.ids")).or(() -> read(folder.resolve("pci.ids.gz"))).stream())
                .findFirst();
    }

    private static Optional<String> read(Path file) {
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
            return Optional.of(new String(in.readAllBytes(), StandardCharsets.ISO_8859_1));
        } catch (IOException absentOrDamaged) {
            return Optional.empty();
        }
    }

    private static String id(int value, int digits) {
        return Hex.digits(value, digits).toLowerCase(Locale.ROOT) + " ";
    }
}
