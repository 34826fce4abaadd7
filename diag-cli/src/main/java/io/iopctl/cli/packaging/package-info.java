/** What an installation holds that is made from the commands' own descriptions. */
@NullMarked
package io.iopctl.cli.packaging;

import org.jspecify.annotations.NullMarked;
