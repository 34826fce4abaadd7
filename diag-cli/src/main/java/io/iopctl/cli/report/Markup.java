package io.iopctl.cli.report;

import java.io.StringWriter;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Builds XML, or HTML that is also XML. Whatever is passed as text or as an attribute stays text. */
final class Markup {
    /** XML 1.0 has no way to write these. */
    private static final Pattern FORBIDDEN =
            Pattern.compile("[^\\t\\n\\r\\x20-\\x{D7FF}\\x{E000}-\\x{FFFD}\\x{10000}-\\x{10FFFF}]");

    private final StringWriter buffer = new StringWriter();
    private final XMLStreamWriter writer;

    private interface Writing {
        void run() throws XMLStreamException;
    }

    Markup(String prologue) {
        buffer.write(prologue + "\n");
        try {
            writer = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(buffer);
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Attributes are given as name, value, name, value. */
    Markup open(String tag, Object... attributes) {
        return write(() -> writer.writeStartElement(tag)).attributes(attributes);
    }

    Markup empty(String tag, Object... attributes) {
        return write(() -> writer.writeEmptyElement(tag)).attributes(attributes).text("\n");
    }

    Markup leaf(String tag, Object text, Object... attributes) {
        return open(tag, attributes).text(text).close();
    }

    Markup text(Object text) {
        return write(() -> writer.writeCharacters(allowed(text)));
    }

    Markup close() {
        return write(writer::writeEndElement).text("\n");
    }

    /** Closes what is still open. */
    String finish() {
        write(writer::writeEndDocument).write(writer::flush);
        return buffer + "\n";
    }

    private Markup attributes(Object... pairs) {
        return write(() -> {
            for (int i = 0; i < pairs.length; i += 2) {
                writer.writeAttribute(pairs[i].toString(), allowed(pairs[i + 1]));
            }
        });
    }

    private Markup write(Writing writing) {
        try {
            writing.run();
            return this;
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String allowed(Object text) {
        return FORBIDDEN.matcher(text.toString()).replaceAll("\uFFFD");
    }
}
