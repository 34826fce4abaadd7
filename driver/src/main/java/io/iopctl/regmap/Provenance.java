package io.iopctl.regmap;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * How good a fact is and where it came from.
 *
 * @param source tags joined by {@code +}, such as {@code p413+linux}; an overlay adds its file and line
 */
public record Provenance(Grade grade, String source) {
    private static final Pattern PAGE = Pattern.compile("p[0-9]+");

    /** The pages of this chip's manual among the sources, such as {@code p447}. */
    public List<String> pages() {
        return Arrays.stream(source.split("\\+"))
                .filter(PAGE.asMatchPredicate())
                .toList();
    }
}
