# shellcheck shell=bash
# The host's side of the guest test. A scenario is a folder whose host.sh starts what it needs and calls boot_guest.
# It gets $CHECKOUT, $SCENARIO (its folder), $WORK (writable here and in the guest) and checks.sh and java.sh.

# shellcheck source=scripts/checks.sh
source "$CHECKOUT/scripts/checks.sh"
# shellcheck source=scripts/guest/java.sh
source "$CHECKOUT/scripts/guest/java.sh"

readonly rig=${XDG_CACHE_HOME:-$HOME/.cache}/iopctl/guest-1
readonly deadline_seconds=${IOPCTL_GUEST_DEADLINE:-600}
missing_jdks=()

prepare_rig() {
  find_jdks
  "$CHECKOUT/scripts/guest/fetch" "$rig"
  stage=$(mktemp -d)
  trap 'stop_own_jobs; rm -rf "$stage"' EXIT
  chmod 755 "$stage"
  LIB=$stage/lib
  WORK=$stage/work
  mkdir "$LIB" "$WORK"
  touch "$WORK/results"
  set_qemu_command
  stage_jars
  archive_classes
  cp -r "$rig/initramfs" "$stage"
  cp "$CHECKOUT/scripts/guest/init" "$stage/initramfs"
  (cd "$stage/initramfs" && find . | cpio --quiet -o -H newc) >"$stage/initrd"
}

run_scenario() {
  SCENARIO=$1
  local name=${SCENARIO##*/}
  echo "== $name"
  (
    trap stop_own_jobs EXIT
    # shellcheck source=/dev/null
    source "$SCENARIO/host.sh"
  ) &
  wait $! || record FAIL "$name runs to its end (status $?)"
}

# boot_guest JOB [QEMU-ARGUMENT...]: runs a bash script as root in a fresh guest, and returns its status.
# The guest sees this machine's files read-only, except for $WORK, and has no network. Slots 1, 2 and 3 are taken.
boot_guest() {
  local job=$1
  shift
  rm -f "$WORK/status"
  printf '%s\n' "$CHECKOUT" "$stage" "$JDK_17" "$JDK_NEW" >"$WORK/keep"
  echo "$WORK" >"$WORK/path"
  {
    declare -p CHECKOUT SCENARIO WORK LIB JDK_17 JDK_NEW ROWS
    printf 'source %q\n' "$CHECKOUT"/scripts/{checks.sh,guest/java.sh,guest/devices.sh} "$job"
  } >"$WORK/job"
  timeout --kill-after 5 "$deadline_seconds" "${qemu[@]}" \
    -machine q35,memory-backend=ram -accel tcg -cpu Nehalem -smp 2 -m 1G \
    -object memory-backend-memfd,id=ram,size=1G,share=on -nodefaults -nic none -display none -no-reboot \
    -serial "file:$stage/console" -serial stdio -device intel-iommu,intremap=on,caching-mode=on \
    -kernel "$rig/vmlinuz" -initrd "$stage/initrd" \
    -append "console=ttyS0 quiet panic=-1 intel_iommu=on mitigations=off no_timer_check iopctl.guest" \
    -fsdev local,id=root,path=/,security_model=none,readonly=on,multidevs=remap \
    -device virtio-9p-pci,fsdev=root,mount_tag=root,addr=2 \
    -fsdev "local,id=work,path=$WORK,security_model=none" -device virtio-9p-pci,fsdev=work,mount_tag=work,addr=3 \
    "$@" </dev/null 2>"$stage/qemu-errors" &
  wait $! || true
  if [[ ! -s $WORK/status ]]; then
    echo "the guest crashed, or did not finish in $deadline_seconds s:" >&2
    tail -n 20 "$stage/qemu-errors" "$stage/console" >&2
    return 1
  fi
  return "$(<"$WORK/status")"
}

# serve_emulator KEYS [ACCESS-LOG]: starts an emulated board for one guest, and sets the array EMULATOR_DEVICE to the QEMU
# arguments that plug it into a PCI Express port in slot 5.
serve_emulator() {
  local socket=$stage/emulator.sock
  rm -f "$socket"
  java_command "${ROWS[0]}"
  "${JAVA[@]}" io.iopctl.cli.Main -d "emu:$1" emulator serve "$socket" ${2:+--access-log "$2"} 2>"$stage/emulator-log" &
  emulator_pid=$!
  await_socket "$socket" "$emulator_pid"
  # shellcheck disable=SC2034,SC2054 # For the scenario; the commas are QEMU's.
  EMULATOR_DEVICE=(-device pcie-root-port,id=rp,chassis=1,addr=5
    -device '{"driver":"vfio-user-pci","bus":"rp","socket":{"type":"unix","path":"'"$socket"'"}}')
}

# After the guest has gone: the strict emulator must have seen no driver's mistake.
check_emulator() {
  if wait "$emulator_pid"; then
    record ok "the emulator saw no driver's mistake"
  else
    record FAIL "the emulator saw no driver's mistake"
    cat "$stage/emulator-log"
  fi
}

# await_socket PATH PID: waits until a server that was started in the background listens.
await_socket() {
  local end=$((SECONDS + 60))
  until [[ -S $1 ]]; do
    if ((SECONDS > end)) || ! kill -0 "$2" 2>/dev/null; then
      echo "no server came up on $1" >&2
      return 1
    fi
    sleep 0.1
  done
}

summarize() {
  ((${#missing_jdks[@]} == 0)) || echo "not run: the bindings of ${missing_jdks[*]}, which is not installed" >&2
  summarize_checks || exit 1
  ((${#missing_jdks[@]} == 0)) || exit 77
}

stop_own_jobs() {
  local pid
  for pid in $(jobs -p); do
    kill "$pid" 2>/dev/null || true
  done
  wait
}

cannot() {
  echo "the guest cannot be set up here: $*" >&2
  exit 77
}

# Sets JDK_17, JDK_NEW (22 or later) and ROWS, the bindings that they offer.
find_jdks() {
  local home version
  JDK_17='' JDK_NEW='' ROWS=()
  for home in /usr/lib/jvm/* "${JAVA_HOME:-/nonexistent}"; do
    [[ -x $home/bin/javac && -r $home/release ]] || continue
    version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$home/release")
    if ((version == 17)); then
      JDK_17=$home
    elif ((version >= 22)); then
      JDK_NEW=$home
    fi
  done
  if [[ -n $JDK_NEW ]]; then ROWS+=(panama jna); else missing_jdks+=("JDK 22 or later"); fi
  if [[ -n $JDK_17 ]]; then ROWS+=(jna-17 panama-17); else missing_jdks+=("JDK 17"); fi
  ((${#ROWS[@]} > 0)) || cannot "it needs JDK 17, or 22 and later, in /usr/lib/jvm or JAVA_HOME"
}

# This QEMU is from a newer Debian, so it runs on the C library that came with it.
set_qemu_command() {
  local libraries=$rig/qemu/usr/lib/x86_64-linux-gnu
  qemu=("$libraries/ld-linux-x86-64.so.2" --library-path "$libraries" "$rig/qemu/usr/bin/qemu-system-x86_64"
    -L "$rig/qemu/usr/share/qemu" -L "$rig/qemu/usr/share/seabios")
  "${qemu[@]}" -device vfio-user-pci,help >/dev/null || cannot "the QEMU in $rig does not run, or lacks vfio-user"
}

# Copies, so that a build during the run changes nothing under the guest.
stage_jars() {
  local log=$stage/build.log
  if ! JAVA_HOME=${JDK_NEW:-$JDK_17} mvn -B -q -f "$CHECKOUT/pom.xml" -Dquick -DskipTests -pl diag-cli -am package \
    dependency:copy-dependencies -DoutputDirectory="$LIB" \
    -DexcludeGroupIds=net.jqwik,net.bytebuddy,com.tngtech.archunit >"$log" 2>&1; then
    cat "$log" >&2
    exit 1
  fi
  cp "$CHECKOUT"/native-bindings/target/iopctl-*-tests.jar "$CHECKOUT"/diag-cli/target/{iopctl.jar,lib/*.jar} "$LIB"
  printf '%s\n' "$LIB"/*.jar | paste -sd : >"$LIB/class-path"
}

# Loading classes is most of what a command does under emulation, so each JDK's are archived here, at full speed.
archive_classes() {
  local row home
  for row in "${ROWS[@]}"; do
    case $row in
      panama) home=$JDK_NEW ;;
      jna-17) home=$JDK_17 ;;
      *) continue ;;
    esac
    printf '%s\n' info doctor 'selftest --full --march-size 1K' 'flash info' \
      "run '$CHECKOUT/scripts/manufacturing/incoming.iop'" |
      run_java "$row" "-XX:ArchiveClassesAtExit=$LIB/${home##*/}.jsa" io.iopctl.cli.Main -d emu shell >/dev/null
  done
}
