# shellcheck shell=bash

config=/sys/bus/pci/devices/$(address_of 8086:3310)/config

# IATVR0, as the kernel reads it.
window_points_at() {
  [[ $(od -An -tx4 -j 68 -N 4 "$config") == *"$1" ]]
}

kill_a_borrower() {
  local end=$((SECONDS + 120)) pid
  java_command "$1"
  "${JAVA[@]}" -XX:TieredStopAtLevel=1 io.iopctl.cli.Main wait sram:0x4000 1 --timeout 5min &
  pid=$!
  until window_points_at ffe04000 || ((SECONDS > end)); do sleep 0.2; done
  kill -9 "$pid"
  wait "$pid" || true
  window_points_at ffe04000
}

check "decoding can be turned on" iopctl "${ROWS[0]}" poke COMMAND.MEMORY_ENABLE 1
for row in "${ROWS[@]:0:2}"; do
  check "$row: kill -9 leaves the window borrowed" kill_a_borrower "$row"
  check "$row: the next command puts it back" says 0 'put back inbound window 0' -- iopctl "$row" peek OISR
  check "$row: the kernel sees it back" window_points_at ff000000
done

bind_by_id 8086:3310 vfio-pci
check "VFIO passes through the one window, with MSI" says 0 '^PASS: ' 'PASS +irq.msi ' 'PASS +sdma.long' -- \
  iopctl "${ROWS[0]}" --regs "$WORK/stand-in.regs" selftest --full --march-size 1K --only atu,irq.msi,sram,sdma
