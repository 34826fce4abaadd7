package io.iopctl.pci.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.iopctl.internal.os.Struct;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/** Has the C compiler confirm our constants and struct layouts against the system's headers. */
public final class CHeaders {
    private final StringBuilder source = new StringBuilder("#define _GNU_SOURCE\n#include <stddef.h>\n");

    public CHeaders(String... headers) {
        for (String header : headers) {
            source.append("#include <").append(header).append(">\n");
        }
    }

    public CHeaders expect(String expression, long value) {
        source.append("_Static_assert((%s) == %d, \"%1$s is not %2$d\");\n".formatted(expression, value));
        return this;
    }

    /** Every static number and struct of a class. A struct may be the start of a longer one from newer headers. */
    public CHeaders expectAllOf(Class<?> holder, UnaryOperator<String> cName, boolean mayGrow) throws Exception {
        for (Field field : holder.getDeclaredFields()) {
            field.setAccessible(true);
            Object value = Modifier.isStatic(field.getModifiers()) ? field.get(null) : null;
            if (value instanceof Number number) {
                expect(cName.apply(field.getName()), number.longValue());
            } else if (value instanceof Struct struct) {
                String type = "struct " + struct.name();
                expect("sizeof(" + type + ") " + (mayGrow ? ">= " : "== ") + struct.size(), 1);
                for (Struct.Member member : struct.members()) {
                    expect("offsetof(" + type + ", " + member.name() + ")", member.offset());
                    expect("sizeof(((" + type + " *) 0)->" + member.name() + ")", member.bytes());
                }
            }
        }
        return this;
    }

    public void check(Path folder) throws Exception {
        String includes = source.substring(0, source.indexOf("_Static_assert"));
        assumeTrue(compile(folder, includes).isEmpty(), "gcc or the Linux headers are not installed");
        assertThat(compile(folder, source.toString())).isEmpty();
    }

    private static String compile(Path folder, String text) throws Exception {
        Path file = Files.writeString(folder.resolve("layout.c"), text);
        try {
            Process gcc = new ProcessBuilder("gcc", "-fsyntax-only", file.toString())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(gcc.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return gcc.waitFor() == 0 ? "" : "failed: " + output;
        } catch (IOException noCompiler) {
            return noCompiler.toString();
        }
    }
}
