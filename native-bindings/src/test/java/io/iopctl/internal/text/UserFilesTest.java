package io.iopctl.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UserFilesTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void decodesWhatEditorsSave(String encoding) {
        String text = "echo “café” für 5 €\n";

        assertThat(UserFiles.decode(text.getBytes(Charset.forName(encoding)))).isEqualTo(text);
    }

    @Test
    void oneStrayByteLeavesTheRestOfAUtf8FileAlone() {
        byte[] mixed = "é ? ü".getBytes(StandardCharsets.UTF_8);
        mixed[3] = (byte) 0xB5;

        assertThat(UserFiles.decode(mixed)).isEqualTo("é µ ü");
    }
}
