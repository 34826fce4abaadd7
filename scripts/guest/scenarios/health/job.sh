# shellcheck shell=bash

readonly row=${ROWS[0]} testdev=1b36:0005
board=$(address_of 8086:3310)

bind_by_id "$testdev" vfio-pci
check "doctor names a wrongly bound group neighbour" says 1 'problem +group +0000:00:07.0 is bound to virtio-pci' \
  'ok +privilege' -- iopctl "$row" -d "$(address_of "$testdev")" doctor

printf '\0\0' | dd of="/sys/bus/pci/devices/$board/config" bs=2 seek=2 conv=notrunc status=none
check "doctor names decode off" says 1 'problem +decode +memory decoding is off' 'ok +link +x8' -- iopctl "$row" doctor

java_command "$row"
ulimit -l 64
check "doctor names a missing privilege" says 1 'problem +privilege +only the first 64 bytes' \
  'warning +memlock .*64 KiB' -- as_nobody "${JAVA[@]}" -XX:TieredStopAtLevel=1 io.iopctl.cli.Main doctor

check "vpd writes through the kernel" iopctl "$row" vpd write YA=rack-4
check "the kernel reads what was written" grep -aq 'YA.rack-4RW' "/sys/bus/pci/devices/$board/vpd"

# IATVR2, which the kernel does not save.
printf '\0\0\0\xE0' | dd of="/sys/bus/pci/devices/$board/config" bs=4 seek=23 conv=notrunc status=none
methods=$(<"/sys/bus/pci/devices/$board/reset_method")
check "a bus reset puts a window back" says 0 'put back: IATVR2' -- iopctl "$row" reset bus
check "the reset methods are as before" grep -qx "$methods" "/sys/bus/pci/devices/$board/reset_method"
check "so does a function reset" says 0 'put back: IATVR2' -- iopctl "$row" reset function
