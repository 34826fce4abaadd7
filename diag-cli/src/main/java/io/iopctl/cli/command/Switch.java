package io.iopctl.cli.command;

/** A setting with two states, as an argument. */
public enum Switch {
    ON,
    OFF
}
