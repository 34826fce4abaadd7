/** The record of a run, and the formats that it is written in. */
@NullMarked
package io.iopctl.cli.report;

import org.jspecify.annotations.NullMarked;
