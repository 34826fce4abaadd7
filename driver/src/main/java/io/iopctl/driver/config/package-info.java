/** Standard PCI decoding, for any function, and recognising the 4138xx among them. */
@NullMarked
package io.iopctl.driver.config;

import org.jspecify.annotations.NullMarked;
