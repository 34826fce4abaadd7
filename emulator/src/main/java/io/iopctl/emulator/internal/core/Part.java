package io.iopctl.emulator.internal.core;

/** A unit of the board. It keeps what must last in the board's state, and is only called under its lock. */
public interface Part {
    void reset(Reset reset);

    /** Does the work that the last access, or the passing of time, has made due. */
    default void settle() {}

    /** This run is ending, and its host memory goes with it. */
    default void detach() {}
}
