/** Vital product data of any function: fetching, parsing and changing it. */
@NullMarked
package io.iopctl.driver.vpd;

import org.jspecify.annotations.NullMarked;
