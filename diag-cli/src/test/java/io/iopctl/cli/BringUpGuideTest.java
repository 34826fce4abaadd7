package io.iopctl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs docs/bring-up.md: each {@code $} line must print what the page shows under it, with ... for anything. */
class BringUpGuideTest {
    @TempDir
    Path folder;

    @Test
    void everyCommandPrintsWhatThePageShows() throws IOException {
        Iopctl iopctl = new Iopctl(folder);
        Matcher step = Pattern.compile("^\\$ (.*)\n((?:(?!\\$ |```).*\n)*)", Pattern.MULTILINE)
                .matcher(Files.readString(Iopctl.ROOT.resolve("docs/bring-up.md")));
        int steps = 0;
        for (; step.find(); steps++) {
            String printed = run(iopctl, step.group(1).replaceAll("\\./(?=\\w)", folder + "/"))
                    .replace(folder + "/", "./");
            String shown = Stream.of(step.group(2).strip().split("\\s*\\.\\.\\.\\s*", -1))
                    .map(Pattern::quote)
                    .collect(Collectors.joining(".*"));

            assertThat(printed.strip()).as(step.group(1)).matches(Pattern.compile(shown, Pattern.DOTALL));
        }
        assertThat(steps).isGreaterThan(10);
    }

    /** The page uses three things of a shell: export, > and a pipe from printf. */
    private static String run(Iopctl iopctl, String line) throws IOException {
        Matcher parts = Pattern.compile("export (\\w+)=(\\S+)|(?:printf '(.*)' \\| )?iopctl (.*?)(?: > (\\S+))?")
                .matcher(line);
        assertThat(parts.matches()).as(line).isTrue();
        if (parts.group(1) != null) {
            iopctl.with(parts.group(1), parts.group(2));
            return "";
        }
        Iopctl.Result result = iopctl.piping(
                        Objects.toString(parts.group(3), "").replace("\\n", "\n"))
                .run(parts.group(4));
        if (parts.group(5) != null) {
            Files.writeString(Path.of(parts.group(5)), result.out());
            return result.err();
        }
        return result.out() + result.err();
    }
}
