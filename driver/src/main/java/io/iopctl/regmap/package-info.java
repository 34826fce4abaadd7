/** The register map: what is known about each register, from where, and what is not. */
@NullMarked
package io.iopctl.regmap;

import org.jspecify.annotations.NullMarked;
