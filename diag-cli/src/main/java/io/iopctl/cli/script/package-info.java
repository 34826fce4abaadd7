/** The script language: text is parsed once into steps, with every name resolved, and a machine runs them. */
@NullMarked
package io.iopctl.cli.script;

import org.jspecify.annotations.NullMarked;
