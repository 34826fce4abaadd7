package io.iopctl.cli.script;

import io.iopctl.cli.session.CommandRunner;
import io.iopctl.cli.session.ExitCode;
import io.iopctl.cli.session.Session;
import io.iopctl.error.BadInputException;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** The commands as a running plan sees them: self-tests report into it, and under --json nothing prints. */
record PlanCommands(Session session, CommandRunner commands, SelfTests selfTests, Consumer<List<String>> onSelfTest)
        implements CommandRunner {
    @Override
    public List<String> names() {
        return commands.names();
    }

    @Override
    public void check(List<String> words) {
        if (words.get(0).equals("run")) {
            throw new BadInputException("a script cannot start another; include it");
        }
        commands.check(words);
        if (isSelfTest(words)) {
            selfTests.check(words);
        }
    }

    @Override
    public int run(List<String> words) {
        if (isSelfTest(words)) {
            onSelfTest.accept(words);
            return ExitCode.OK;
        }
        return session.output().isJson() ? commands.capture(words).exitCode() : commands.run(words);
    }

    @Override
    public Captured capture(List<String> words) {
        return commands.capture(words);
    }

    private static boolean isSelfTest(List<String> words) {
        return words.get(0).equals("selftest") && Collections.disjoint(words, List.of("-h", "--help"));
    }
}
