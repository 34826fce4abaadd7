package io.iopctl.emulator;

/** How many bus accesses a driver has made. Those that the emulator makes as the host's kernel are not counted. */
public record AccessCounts(long configReads, long configWrites, long barReads, long barWrites) {
    public long total() {
        return configReads + configWrites + barReads + barWrites;
    }
}
