/** Firmware files: raw, Intel HEX, S-record, ELF32 and PCI option ROMs. Nothing here touches a board. */
@NullMarked
package io.iopctl.firmware.image;

import org.jspecify.annotations.NullMarked;
