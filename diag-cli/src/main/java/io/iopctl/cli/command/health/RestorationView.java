package io.iopctl.cli.command.health;

import io.iopctl.cli.output.Json;
import io.iopctl.cli.output.Output;
import io.iopctl.cli.output.Prose;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.driver.health.Restoration;
import java.util.ArrayList;
import java.util.List;

/** Says what became of configuration space after a reset. */
final class RestorationView {
    private RestorationView() {}

    /** Returns the exit code: a setting that is lost leaves the board other than it was asked to be. */
    static int report(Output output, Json json, List<String> lines, Restoration result) {
        List<String> text = new ArrayList<>(lines);
        if (!result.restored().isEmpty()) {
            text.addAll(Prose.hanging("put back: ", String.join(", ", result.restored())));
        }
        if (!result.lost().isEmpty()) {
            text.addAll(Prose.hanging("would not take their old values: ", String.join(", ", result.lost())));
        }
        output.report(() -> json.put("restored", result.restored()).put("lost", result.lost()), () -> text);
        return result.lost().isEmpty() ? ExitCode.OK : ExitCode.FAILED;
    }
}
