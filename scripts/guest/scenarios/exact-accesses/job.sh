# shellcheck shell=bash

readonly board=8086:3310 ivshmem=1af4:1110
readonly compiler=(-XX:-TieredCompilation -Xbatch "-XX:CompileCommandFile=$SCENARIO/compiler-commands")

run_rows() {
  local row log
  for row in "${ROWS[@]}"; do
    java_command "$row"
    # JDK 17 logs only the deoptimizations that discard the code.
    log=jit+compilation=debug
    [[ $row == *-17 ]] || log+=,deoptimization=debug
    checks "$row, $1" "${JAVA[@]}" "${compiler[@]}" "-Xlog:$log:file=/tmp/compiled::filecount=0" \
      io.iopctl.guest.ExactAccesses "$1" "$(address_of "$board")" "$WORK/accesses" /tmp/compiled
  done
}

run_rows sysfs
bind_by_id "$board" vfio-pci
bind_by_id "$ivshmem" vfio-pci
run_rows vfio
