# shellcheck shell=bash

readonly edu=1234:11e8

bind_by_id "$edu" pci-stub
for row in "${ROWS[@]}"; do
  checks "$row" run_java "$row" io.iopctl.guest.StockDevices "$WORK/rom"
done

row=${ROWS[0]}
check "one process binds" run_java "$row" io.iopctl.guest.Rebind "$(address_of "$edu")" VFIO vfio-pci
check "another restores" run_java "$row" io.iopctl.guest.Rebind "$(address_of "$edu")" RESTORE pci-stub

# 10! by name, in the REPL, on a device that iopctl knows nothing of.
factorial() {
  iopctl "$row" -d "sysfs:$(address_of "$edu")" --regs "$SCENARIO/edu.regs" --force shell <<END
COMMAND.MEMORY_ENABLE = 1
EDU_ID
FACTORIAL = 10
wait EDU_STATUS.BUSY == 0
FACTORIAL + 0
END
}
check "an overlay names edu's registers" says 0 'MAJOR +1 ' '\(3628800\)' -- factorial

bind_by_id "$edu" vfio-pci
bind_by_id 8086:10d3 vfio-pci
group=$(readlink "/sys/bus/pci/devices/$(address_of "$edu")/iommu_group")
chown 65534 "/dev/vfio/${group##*/}"
ulimit -l 64
java_command "$row"
checks "$row, unprivileged" as_nobody "${JAVA[@]}" -XX:TieredStopAtLevel=1 io.iopctl.guest.Unprivileged
