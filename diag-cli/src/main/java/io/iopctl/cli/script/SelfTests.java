package io.iopctl.cli.script;

import io.iopctl.cli.selftest.Tally;
import java.util.List;
import java.util.function.Predicate;

/** A script's {@code selftest} lines. Unlike other commands, they report test by test into the script's record. */
public interface SelfTests {
    /** Throws if the line is wrong. It needs no device. */
    void check(List<String> words);

    /** Runs those of the line's tests whose names are wanted. */
    void run(List<String> words, Predicate<String> wanted, Tally tally);
}
