package io.iopctl.internal.os;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DraftTest {
    private static final byte[] NEW = "new".getBytes(StandardCharsets.US_ASCII);

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void writeEarlierFile() throws IOException {
        file = Files.writeString(folder.resolve("file"), "old");
    }

    @Test
    void anUnpublishedDraftLeavesNoTrace() throws IOException {
        try (Draft draft = Draft.of(file)) {
            draft.stream().write(NEW);
        }

        assertThat(folder.toFile().list()).containsExactly("file");
        assertThat(file).hasContent("old");
    }

    @Test
    void onlyALinkThatTheUserNamedIsFollowed() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("link"), file);
        Files.createSymbolicLink(
                folder.resolve(".link." + ProcessHandle.current().pid() + ".part"), file);
        try (Draft draft = Draft.of(link)) {
            draft.finish(NEW);
        }
        assertThat(file).hasContent("old");

        Path named = Files.createSymbolicLink(folder.resolve("named"), file);
        try (Draft draft = Draft.ofUserFile(named)) {
            draft.finish(NEW);
        }
        assertThat(file).hasContent("new");
        assertThat(named).isSymbolicLink();
    }

    @Test
    void anInterruptNeitherStopsItNorIsLost() throws IOException {
        Thread.currentThread().interrupt();
        try (Draft draft = Draft.of(file)) {
            draft.stream().write(NEW);
            draft.sync();
            draft.finish(NEW);
            Draft.syncNameOf(file);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }

        assertThat(file).hasContent("newnew");
    }
}
