package io.iopctl.firmware.update;

/** What a change may do only if the user says so. */
public enum Permission {
    /** Change the blocks that the board boots from. */
    BOOT_REGION,
    /** Unlock blocks, which are locked again afterwards. */
    UNLOCK
}
