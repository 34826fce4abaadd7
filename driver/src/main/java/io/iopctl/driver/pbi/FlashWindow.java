package io.iopctl.driver.pbi;

import io.iopctl.pci.Region;
import io.iopctl.pci.Width;

/**
 * Where the boot flash is now.
 *
 * @param region the window, by flash offset; it refuses a write that is not one bus cycle wide
 * @param base the window's address on the internal bus
 * @param bootRegionSize how much of the flash, from its start, the board needs to come up
 */
public record FlashWindow(Region region, long base, Width busWidth, long bootRegionSize) {}
