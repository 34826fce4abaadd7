/** Speed targets, each measured beside its baseline. Not part of the product. */
@NullMarked
package io.iopctl.bench;

import org.jspecify.annotations.NullMarked;
