/** The built-in self-test. It sees a board only through its bus, and needs no firmware. */
@NullMarked
package io.iopctl.cli.selftest;

import org.jspecify.annotations.NullMarked;
