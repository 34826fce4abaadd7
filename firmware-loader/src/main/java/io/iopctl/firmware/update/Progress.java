package io.iopctl.firmware.update;

/** Hears how far a long job is. It is called between blocks, and should return at once. */
@FunctionalInterface
public interface Progress {
    Progress NONE = (stage, done, total) -> {};

    /** Within a stage, such as {@code writing}, the bytes done never go down. */
    void advance(String stage, long done, long total);
}
