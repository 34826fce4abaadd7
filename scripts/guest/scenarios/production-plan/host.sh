# shellcheck shell=bash
# The production plan through the real kernel, on an emulated board with the one BAR of a shipping card.

iopctl "${ROWS[0]}" emulator stand-in >"$WORK/stand-in.regs"
serve_emulator layout=2m
boot_guest "$SCENARIO/job.sh" "${EMULATOR_DEVICE[@]}"
check_emulator
