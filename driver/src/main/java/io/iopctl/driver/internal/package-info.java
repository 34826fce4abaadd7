/** Named registers on a bus, and the safety rules between the driver and a back end. Not API. */
@NullMarked
package io.iopctl.driver.internal;

import org.jspecify.annotations.NullMarked;
