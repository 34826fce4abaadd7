/** The iopctl command. Nothing in this module is a Java API. */
@NullMarked
package io.iopctl.cli;

import org.jspecify.annotations.NullMarked;
