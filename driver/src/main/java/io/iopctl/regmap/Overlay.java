package io.iopctl.regmap;

import io.iopctl.internal.Internal;
import io.iopctl.internal.text.UserFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A register file that fills gaps, corrects facts or adds a board's own registers. */
public final class Overlay {
    private static final int FORMAT = 1;
    private static final int MAX_BYTES = 4 << 20;

    private final String name;
    private final List<Statement> statements = new ArrayList<>();
    private final boolean shipped;
    private boolean standIn;

    private Overlay(String name, String text, boolean shipped) {
        this.name = name;
        this.shipped = shipped;
        int number = 0;
        for (String line : text.lines().toList()) {
            Statement.parse(name, ++number, line).ifPresent(this::add);
        }
    }

    public static Overlay read(Path file) {
        return parse(file.toString(), UserFiles.decode(UserFiles.read(file, "overlay", MAX_BYTES)));
    }

    /**
     * Checks the syntax. The rest is checked by {@link RegisterMap#with}.
     *
     * @param name what messages and sources call this text
     */
    public static Overlay parse(String name, String text) {
        return new Overlay(name, text, false);
    }

    /**
     * A file of the product's own. Its tests check it, so a map applies it to each unit only when that is used.
     *
     * @hidden
     */
    @Internal
    public static Overlay shipped(String name, String text) {
        return new Overlay(name, text, true);
    }

    public String name() {
        return name;
    }

    /** Whether it declares its values to be made up, for the emulator alone. */
    public boolean isStandIn() {
        return standIn;
    }

    boolean isShipped() {
        return shipped;
    }

    List<Statement> statements() {
        return statements;
    }

    Map<String, List<Statement>> statementsByUnit() {
        Map<String, List<Statement>> byUnit = new LinkedHashMap<>();
        List<Statement> open = new ArrayList<>();
        for (Statement statement : statements) {
            if (statement.keyword() == Statement.Keyword.UNIT) {
                open = byUnit.computeIfAbsent(statement.name(), unit -> new ArrayList<>());
            }
            open.add(statement);
        }
        return byUnit;
    }

    private void add(Statement statement) {
        switch (statement.keyword()) {
            case FORMAT -> {
                if (!statement.name().equals(Integer.toString(FORMAT))) {
                    throw statement.error("this is format " + statement.name() + ", and this iopctl reads format "
                            + FORMAT + "; use a newer iopctl");
                }
            }
            case STAND_IN -> standIn = true;
            default -> statements.add(statement);
        }
    }
}
