# shellcheck shell=bash
# A shipping card's single 8 KiB window: paging through it, and putting it back after kill -9.

iopctl "${ROWS[0]}" emulator stand-in >"$WORK/stand-in.regs"
serve_emulator layout=8k
boot_guest "$SCENARIO/job.sh" "${EMULATOR_DEVICE[@]}"
check_emulator
