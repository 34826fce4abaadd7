# shellcheck shell=bash
# The device sees exactly the accesses that were asked for. The emulator logs them; a RAM BAR is for warming up.

serve_emulator layout=bringup "$WORK/accesses"
boot_guest "$SCENARIO/job.sh" "${EMULATOR_DEVICE[@]}" \
  -object memory-backend-ram,id=scratch,size=1M -device ivshmem-plain,memdev=scratch,addr=6
