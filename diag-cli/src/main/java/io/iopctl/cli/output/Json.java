package io.iopctl.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import io.iopctl.internal.text.Hex;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object whose keys keep their order. Values are objects, collections, strings, numbers, booleans or optionals.
 */
public final class Json {
    private final Map<String, @Nullable Object> members = new LinkedHashMap<>();

    public static Json object() {
        return new Json();
    }

    public Json put(String key, @Nullable Object value) {
        members.put(key, value);
        return this;
    }

    /** Addresses and register values are strings, since 64 bits do not survive every reader of JSON numbers. */
    public Json hex(String key, long value) {
        return put(key, Hex.of(value));
    }

    /** A member's value; empty if it is absent or null. */
    public Optional<Object> find(String key) {
        Object value = members.get(key);
        return value instanceof Optional<?> optional ? optional.map(Object.class::cast) : Optional.ofNullable(value);
    }

    /** This object as the text of a file. */
    public String text() {
        StringWriter text = new StringWriter();
        Printer.print(this, new PrintWriter(text));
        return text.toString();
    }

    /** Kept apart, so that a command without --json never loads the library. */
    static final class Printer {
        private Printer() {}

        static void print(Object value, PrintWriter out) {
            JsonFactory factory = JsonFactory.builder()
                    .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                    .build();
            Separators separators = Separators.createDefaultInstance()
                    .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                    .withObjectEmptySeparator("")
                    .withArrayEmptySeparator("");
            try (JsonGenerator generator = factory.createGenerator(out)) {
                generator.setPrettyPrinter(new DefaultPrettyPrinter(separators)
                        .withArrayIndenter(DefaultIndenter.SYSTEM_LINEFEED_INSTANCE));
                write(value, generator);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            out.println();
        }

        private static void write(@Nullable Object value, JsonGenerator generator) throws IOException {
            if (value instanceof Optional<?> optional) {
                write(optional.orElse(null), generator);
            } else if (value instanceof Json object) {
                generator.writeStartObject();
                for (Map.Entry<String, @Nullable Object> member : object.members.entrySet()) {
                    generator.writeFieldName(member.getKey());
                    write(member.getValue(), generator);
                }
                generator.writeEndObject();
            } else if (value instanceof Collection<?> elements) {
                generator.writeStartArray();
                for (Object element : elements) {
                    write(element, generator);
                }
                generator.writeEndArray();
            } else {
                generator.writeObject(value);
            }
        }
    }
}
