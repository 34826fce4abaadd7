package io.iopctl.internal.text;

import io.iopctl.error.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** The file format of a support bundle: a zip archive of text files, of which the first gives the version. */
public final class BundleArchive {
    public static final String CONFIG = "config.txt";

    private static final String MANIFEST = "bundle.txt";
    private static final String FIRST_LINE = "iopctl-support-bundle 1";
    private static final byte[] ZIP_MAGIC = {'P', 'K', 3, 4};
    private static final int LARGEST_ENTRY = 1 << 20;

    private BundleArchive() {}

    /** {@code about} becomes the manifest's lines; {@code files} are texts by name. */
    public static byte[] pack(Map<String, String> about, Map<String, String> files) {
        StringBuilder manifest = new StringBuilder(FIRST_LINE + "\n");
        about.forEach((key, value) -> manifest.append(key + "=" + value + "\n"));
        Map<String, String> entries = new LinkedHashMap<>(Map.of(MANIFEST, manifest.toString()));
        entries.putAll(files);
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(archive)) {
            for (Map.Entry<String, String> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue().getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return archive.toByteArray();
    }

    public static boolean isArchive(byte[] content) {
        return Arrays.equals(Arrays.copyOf(content, ZIP_MAGIC.length), ZIP_MAGIC);
    }

    /** The dump of configuration space in a bundle. */
    public static byte[] configIn(Path file, byte[] archive) {
        Map<String, byte[]> entries = unpack(file, archive);
        String version = UserFiles.decode(entries.getOrDefault(MANIFEST, new byte[0]))
                .lines()
                .findFirst()
                .orElseThrow(() ->
                        new BadInputException(file + " is a zip archive but no support bundle: it has no " + MANIFEST));
        if (!version.strip().equals(FIRST_LINE)) {
            throw new BadInputException(
                    file + ": " + MANIFEST + " does not start with '" + FIRST_LINE + "'; use a newer iopctl");
        }
        byte[] config = entries.get(CONFIG);
        if (config == null) {
            throw new BadInputException(
                    file + " has no " + CONFIG + ": the board could not be read, and its doctor.txt says why");
        }
        return config;
    }

    /** Folders are ignored, since whoever checks a bundle before sending it may zip it up again inside one. */
    private static Map<String, byte[]> unpack(Path file, byte[] archive) {
        Map<String, byte[]> entries = new HashMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive), StandardCharsets.ISO_8859_1)) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                String name = entry.getName().substring(entry.getName().lastIndexOf('/') + 1);
                if (name.equals(MANIFEST) || name.equals(CONFIG)) {
                    entries.put(name, zip.readNBytes(LARGEST_ENTRY));
                    if (zip.read() >= 0) {
                        throw new BadInputException(file + ": " + name + " is over " + Numbers.size(LARGEST_ENTRY));
                    }
                }
            }
            return entries;
        } catch (IOException e) {
            throw new BadInputException(file + " is a damaged zip archive: " + UserFiles.reason(e), e);
        }
    }
}
