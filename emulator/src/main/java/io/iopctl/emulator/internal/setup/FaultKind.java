package io.iopctl.emulator.internal.setup;

/** The faults that can be injected. Each one's syntax also tells the parser what its arguments are. */
public enum FaultKind {
    SRAM_STUCK("sram-stuck:ADDR:BIT:0|1", "one bit of the SRAM word at offset ADDR always reads 0 or 1"),
    SRAM_DATA_LINE("sram-data-line:BIT:0|1", "one bit of every SRAM word always reads 0 or 1"),
    SRAM_ADDR_LINE("sram-addr-line:BIT:0|1", "one bit of the SRAM's byte address, 2 to 19, is stuck at 0 or 1"),
    SRAM_ADDR_SHORT("sram-addr-short:BIT:BIT", "two SRAM address bits are shorted: both are 0 when either is"),
    SRAM_COUPLING("sram-coupling:ADDR:BIT:ADDR:BIT", "each change of the first SRAM bit inverts the second"),
    SRAM_ECC("sram-ecc:ADDR", "the SRAM word at offset ADDR has an uncorrectable error, so reading it aborts"),
    DOORBELL_STUCK("doorbell-stuck:BIT:0|1", "one bit of both doorbells, IDR and ODR, is stuck at 0 or 1"),
    VECTOR_DEAD("vector-dead:N", "MSI-X or MSI message N, 0 to 7, is never sent"),
    LINK_WIDTH("link-width:N", "the PCI Express link trained with N lanes: 1, 2, 4 or 8"),
    AER("aer:NAME", "an error of ERRUNC_STS or ERRCOR_STS, such as bad-tlp, is logged anew at each BAR access"),
    SDMA_HANG("sdma-hang:l2h|h2l", "the channel starts, moves nothing and never finishes"),
    SDMA_CORRUPT("sdma-corrupt:l2h|h2l", "the channel flips one bit in each transfer and reports success"),
    FLASH_STUCK("flash-stuck:ADDR:BIT:0|1", "one bit of the flash, counted from the byte at ADDR, always reads 0 or 1"),
    FLASH_LOCKED("flash-locked:BLOCK", "the flash block of that number is locked, and no command unlocks it"),
    FLASH_VPP("flash-vpp", "the programming voltage is low, so every erase and program fails"),
    POWER_CUT("power-cut:N", "the Nth write to flash cuts the power, and an erase or program is left half done"),
    GPIO_STUCK("gpio-stuck:PIN:0|1", "the pin, 0 to 15, always reads 0 or 1"),
    I2C_STUCK("i2c-stuck:UNIT", "the data line of I2C bus 0, 1 or 2 is held low, and no recovery frees it"),
    UART_DEAD("uart-dead:UNIT", "UART 0 or 1 receives nothing, not even in loop-back"),
    REMOVE_AFTER("remove-after:N", "after N bus accesses the board is gone, and everything reads as all ones");

    private final String syntax;
    private final String description;

    FaultKind(String syntax, String description) {
        this.syntax = syntax;
        this.description = description;
    }

    public String syntax() {
        return syntax;
    }

    public String description() {
        return description;
    }

    String label() {
        return syntax.split(":", 2)[0];
    }
}
