package io.iopctl.driver.vpd;

import io.iopctl.driver.vpd.ProductData.Keyword;
import io.iopctl.driver.vpd.ProductData.Section;
import io.iopctl.error.BadInputException;
import io.iopctl.error.RefusedException;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Lays the keywords of a section out anew, taking up the difference in its padding. */
final class VpdEditor {
    private static final int LONGEST_VALUE = 255;

    private final ProductData old;

    VpdEditor(ProductData old) {
        this.old = old;
    }

    static void check(String keyword, String value) {
        if (!keyword.matches("[A-Z][A-Z0-9]")) {
            throw new BadInputException("'" + keyword + "' is no VPD keyword: those have two characters, as SN has");
        }
        if (keyword.equals(VpdParser.CHECKSUM) || keyword.equals(VpdParser.FREE_SPACE)) {
            throw new BadInputException(keyword + " cannot be set: it is worked out from the other keywords");
        }
        if (!value.matches("[ -~]*") || value.length() > LONGEST_VALUE) {
            throw new BadInputException(
                    "the value of " + keyword + " must be printable ASCII, at most " + LONGEST_VALUE + " characters");
        }
    }

    ProductData apply(Map<String, String> values) {
        values.forEach(VpdEditor::check);
        if (!old.problems().isEmpty()) {
            throw new RefusedException("refused to edit damaged VPD: " + String.join("; ", old.problems())
                    + ". Write a good copy first, with 'iopctl vpd write --file FILE'");
        }
        List<Keyword> keywords = new ArrayList<>(old.keywords());
        Set<Boolean> touched = new TreeSet<>();
        values.forEach((name, value) -> {
            Optional<Keyword> present = old.find(name);
            Keyword keyword =
                    new Keyword(name, value, present.map(Keyword::writable).orElse(startsWritable(name)));
            present.ifPresentOrElse(it -> keywords.set(keywords.indexOf(it), keyword), () -> keywords.add(keyword));
            touched.add(keyword.writable());
        });
        byte[] image = old.image();
        for (boolean writable : touched) {
            layOut(image, section(writable), keywords);
        }
        return ProductData.parse(image);
    }

    /** Y keywords belong to the system's owner, and a vendor's V keywords may go in either section. */
    private boolean startsWritable(String keyword) {
        return keyword.startsWith("Y")
                || (keyword.startsWith("V") && old.sections().stream().anyMatch(Section::writable));
    }

    private Section section(boolean writable) {
        List<Section> found = old.sections().stream()
                .filter(section -> section.writable() == writable)
                .toList();
        if (found.size() != 1) {
            throw new RefusedException("refused to edit this VPD: it has " + found.size() + " " + kind(writable)
                    + " sections, not one. Nothing was written");
        }
        return found.get(0);
    }

    private static void layOut(byte[] image, Section section, List<Keyword> keywords) {
        ByteArrayOutputStream list = new ByteArrayOutputStream();
        keywords.stream()
                .filter(keyword -> keyword.writable() == section.writable())
                .forEach(keyword -> append(list, keyword.name(), keyword.value()));
        int size = section.end() - section.start();
        int checksumAt = section.start() + list.size() + VpdParser.HEADER_BYTES;
        // The read-only section must end with its checksum; the other may be exactly full.
        if (!section.writable() || list.size() != size) {
            int padding = size - list.size() - VpdParser.HEADER_BYTES;
            int shortage = (section.writable() ? 0 : 1) - padding;
            if (shortage > 0 || padding > LONGEST_VALUE) {
                throw new RefusedException("the " + kind(section.writable()) + " section of this VPD has " + size
                        + " bytes: " + (shortage > 0 ? shortage + " too few" : "more than its padding can fill")
                        + ". Nothing was written");
            }
            append(list, section.writable() ? VpdParser.FREE_SPACE : VpdParser.CHECKSUM, "\0".repeat(padding));
        }
        System.arraycopy(list.toByteArray(), 0, image, section.start(), size);
        if (!section.writable()) {
            image[checksumAt] = (byte) -VpdParser.sum(image, checksumAt);
        }
    }

    private static void append(ByteArrayOutputStream list, String keyword, String value) {
        list.writeBytes((keyword + (char) value.length() + value).getBytes(StandardCharsets.ISO_8859_1));
    }

    private static String kind(boolean writable) {
        return writable ? "writable" : "read-only";
    }
}
