/** Runs a job on one board or many: rounds, console, record files and fault coverage. */
@NullMarked
package io.iopctl.cli.station;

import org.jspecify.annotations.NullMarked;
