package io.iopctl.driver.vpd;

import io.iopctl.internal.Internal;
import io.iopctl.pci.VpdStore;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Vital product data, as far as it parses. Immutable. */
public final class ProductData {
    private final byte[] image;
    private final Optional<String> name;
    private final List<Keyword> keywords;
    private final List<Section> sections;
    private final Checksum checksum;
    private final List<String> problems;

    /** Whether the read-only part adds up. */
    public enum Checksum {
        GOOD,
        BAD,
        ABSENT
    }

    /**
     * One item, such as {@code SN}. The checksum and the padding are not items.
     *
     * @param value one character for each byte, so it may hold anything
     */
    public record Keyword(String name, String value, boolean writable) {}

    /** Where a list of keywords lies, without its tag. */
    record Section(boolean writable, int start, int end) {}

    ProductData(
            byte[] image,
            Optional<String> name,
            List<Keyword> keywords,
            List<Section> sections,
            Checksum checksum,
            List<String> problems) {
        this.image = image;
        this.name = name;
        this.keywords = List.copyOf(keywords);
        this.sections = List.copyOf(sections);
        this.checksum = checksum;
        this.problems = List.copyOf(problems);
    }

    /** Never fails: what is wrong goes into {@link #problems()}. */
    public static ProductData parse(byte[] image) {
        return new VpdParser(offset -> Arrays.copyOfRange(
                        image, Math.min(offset, image.length), Math.min(offset + Integer.BYTES, image.length)))
                .parse();
    }

    /** Reads as far as the end tag, or the first damage. */
    public static ProductData read(VpdStore store) {
        return new VpdParser(store::read).parse();
    }

    /** The bytes that were read. */
    public byte[] image() {
        return image.clone();
    }

    /** The product's name. */
    public Optional<String> name() {
        return name;
    }

    public List<Keyword> keywords() {
        return keywords;
    }

    public Optional<Keyword> find(String keyword) {
        return keywords.stream()
                .filter(each -> each.name().equalsIgnoreCase(keyword))
                .findFirst();
    }

    public Checksum checksum() {
        return checksum;
    }

    /** Empty if the data is well formed and its checksum holds. */
    public List<String> problems() {
        return problems;
    }

    /**
     * This data with keywords set and the checksum renewed. Each section keeps its place and size, so a board that
     * protects one of them cannot be left with the other out of step.
     */
    public ProductData with(Map<String, String> values) {
        return new VpdEditor(this).apply(values);
    }

    /**
     * Refuses what no product data can hold. It needs no device.
     *
     * @hidden
     */
    @Internal
    public static void checkSetting(String keyword, String value) {
        VpdEditor.check(keyword, value);
    }

    List<Section> sections() {
        return sections;
    }
}
