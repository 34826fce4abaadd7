/** The register map in other tools' formats. What is not known is named, and never given a number. */
@NullMarked
package io.iopctl.cli.export;

import org.jspecify.annotations.NullMarked;
