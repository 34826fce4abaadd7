# shellcheck shell=bash
# A firmware update over sysfs, killed half-way and then finished. The result is checked here, in the board's folder.

board=dir=$WORK/firmware-board,flash=amd16
on_host() {
  XDG_STATE_HOME=$WORK/host-state iopctl "${ROWS[0]}" -d "emu:$board" "$@"
}

# The image starts and ends inside a boot block, so bytes on both sides of it must survive.
head -c 32K /dev/urandom >"$WORK/old.bin"
head -c 12000 /dev/urandom >"$WORK/app.bin"
objcopy -I binary -O ihex --change-addresses 0xF0002BB9 "$WORK/app.bin" "$WORK/app.hex"
cp "$WORK/old.bin" "$WORK/expected.bin"
dd if="$WORK/app.bin" of="$WORK/expected.bin" bs=1 seek=$((0x2BB9)) conv=notrunc status=none
check "the board gets its old firmware" on_host flash write "$WORK/old.bin" --boot-region

serve_emulator "$board"
boot_guest "$SCENARIO/job.sh" "${EMULATOR_DEVICE[@]}"
check_emulator
check "the flash can be read on the host" on_host flash read "$WORK/found.bin" --length 32K
check "it holds the image, and the old bytes around it" cmp "$WORK/found.bin" "$WORK/expected.bin"
