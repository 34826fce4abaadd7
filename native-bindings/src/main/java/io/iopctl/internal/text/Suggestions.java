package io.iopctl.internal.text;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;

/** Finds what a misspelt name was meant to be. */
public final class Suggestions {
    private static final int MOST = 3;

    private Suggestions() {}

    /** Returns {@code "; did you mean X?"}, or nothing when no candidate is close. */
    public static String hint(String typed, Collection<String> candidates) {
        String wanted = typed.toUpperCase(Locale.ROOT);
        int best = Math.max(1, Math.min(3, (wanted.length() + 2) / 3));
        Set<String> closest = new LinkedHashSet<>();
        for (String candidate : candidates) {
            int distance = distance(wanted, candidate.toUpperCase(Locale.ROOT));
            if (distance < best) {
                best = distance;
                closest.clear();
            }
            if (distance == best && closest.size() < MOST) {
                closest.add(candidate);
            }
        }
        return closest.isEmpty() ? "" : "; did you mean " + String.join(" or ", closest) + "?";
    }

    /** Edit distance, with a swap of two neighbours as one edit. */
    private static int distance(String a, String b) {
        if (Math.abs(a.length() - b.length()) > MOST) {
            return Integer.MAX_VALUE;
        }
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
