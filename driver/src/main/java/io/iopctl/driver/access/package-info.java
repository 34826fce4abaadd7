/** Named registers on a bus, and the safety rules between the driver and a back end. */
@NullMarked
package io.iopctl.driver.access;

import org.jspecify.annotations.NullMarked;
