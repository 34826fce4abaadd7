# shellcheck shell=bash
# The production plan through the real kernel, on an emulated board.

iopctl "${ROWS[0]}" emulator stand-in >"$WORK/stand-in.regs"
serve_emulator layout=bringup
boot_guest "$SCENARIO/job.sh" "${EMULATOR_DEVICE[@]}"
check_emulator
