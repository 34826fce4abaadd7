package io.iopctl.cli.snapshot;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.iopctl.error.BadInputException;
import io.iopctl.internal.text.Numbers;
import io.iopctl.internal.text.UserFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads a snapshot file. */
final class SnapshotReader {
    private static final int MAX_BYTES = 16 << 20;

    private final Path file;
    private final Map<String, String> facts = new HashMap<>();
    private final Map<String, Long> values = new LinkedHashMap<>();

    SnapshotReader(Path file) {
        this.file = file;
    }

    Snapshot read() {
        String text = UserFiles.decode(UserFiles.read(file, "snapshot", MAX_BYTES));
        if (!text.contains(Snapshot.KIND)) {
            throw noSnapshot();
        }
        try (JsonParser parser = new JsonFactory().createParser(text)) {
            parser.nextToken();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                member(parser);
            }
        } catch (JsonProcessingException e) {
            int line = e.getLocation() == null ? 1 : e.getLocation().getLineNr();
            throw BadInputException.at(file.toString(), line, "the snapshot is damaged: " + e.getOriginalMessage());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (!Snapshot.KIND.equals(facts.get("kind")) || !facts.containsKey("format")) {
            throw noSnapshot();
        }
        if (!Integer.toString(Snapshot.FORMAT).equals(facts.get("format"))) {
            throw new BadInputException(file + " is in snapshot format " + facts.get("format")
                    + ", and this iopctl reads format " + Snapshot.FORMAT);
        }
        if (values.isEmpty()) {
            throw new BadInputException("the snapshot " + file + " holds no register");
        }
        return new Snapshot(
                facts.getOrDefault("device", "?"),
                facts.getOrDefault("ids", "?"),
                Boolean.parseBoolean(facts.get("emulated")),
                facts.getOrDefault("taken", "?"),
                values);
    }

    private BadInputException noSnapshot() {
        return new BadInputException(file + " is no snapshot: make one with 'iopctl snapshot FILE'");
    }

    private void member(JsonParser parser) throws IOException {
        String key = parser.currentName();
        if (parser.nextToken() != JsonToken.START_OBJECT || !key.equals("registers")) {
            facts.put(key, parser.getText());
            parser.skipChildren();
            return;
        }
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            parser.nextToken();
            try {
                values.put(name, Numbers.parse(parser.getText()));
            } catch (BadInputException e) {
                throw BadInputException.at(
                        file.toString(), parser.currentLocation().getLineNr(), name + ": " + e.getMessage());
            }
        }
    }
}
