package io.iopctl.cli;

import java.util.stream.Stream;

/** Sets up the library's log, which must happen before the first logger is made and so before parsing. */
final class Logging {
    private static final String PREFIX = "org.slf4j.simpleLogger.";

    private Logging() {}

    static void configure(String[] args) {
        boolean verbose = Stream.of(args).anyMatch(arg -> arg.equals("-v") || arg.equals("--verbose"));
        System.setProperty(PREFIX + "defaultLogLevel", "warn");
        System.setProperty(PREFIX + "log.io.iopctl", verbose ? "debug" : "warn");
        System.setProperty(PREFIX + "showThreadName", "false");
        System.setProperty(PREFIX + "showLogName", "false");
        System.setProperty(PREFIX + "warnLevelString", "iopctl: warning:");
    }
}
