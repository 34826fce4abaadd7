package io.iopctl.library;

import static org.assertj.core.api.Assertions.assertThat;

import io.iopctl.cli.Iopctl;
import io.iopctl.cli.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the program in docs/library.md, and compares its output with what the page shows. */
class DocumentedExampleTest {
    @Test
    void theExamplePrintsWhatThePageSays(@TempDir Path folder) throws Exception {
        String page = Files.readString(Iopctl.ROOT.resolve("docs/library.md"));
        Path source = Files.writeString(folder.resolve("Example.java"), block(page, "java"));
        String classPath = System.getProperty("java.class.path");

        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", classPath, source.toString());

        assertThat(status).isZero();
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        assertThat(Tools.run(java, "-cp", classPath + ":" + folder, "Example")).isEqualTo(block(page, "text"));
    }

    private static String block(String page, String language) {
        Matcher block =
                Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL).matcher(page);
        assertThat(block.find()).isTrue();
        return block.group(1);
    }
}
