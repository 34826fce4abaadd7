package io.iopctl.regmap;

/** Whose access rules apply. The address decides: a host that goes through the PMMR block gets the core's. */
public enum Side {
    HOST,
    CORE
}
