# shellcheck shell=bash

export XDG_STATE_HOME=/tmp/state
readonly first=${ROWS[0]} last=${ROWS[-1]} update=(firmware update "$WORK/app.hex" --boot-region --handshake)

# The update traces into a pipe, so it gets only as far as the trace is read, however the processes are scheduled.
kill_an_update() {
  local pid
  mkfifo /tmp/trace
  java_command "$first"
  "${JAVA[@]}" -XX:TieredStopAtLevel=1 io.iopctl.cli.Main --trace /tmp/trace "${update[@]}" &
  pid=$!
  exec 3</tmp/trace
  until grep -qs erasing "$XDG_STATE_HOME"/iopctl/flash/*/journal; do
    (($(head -c 32K <&3 | wc -c) > 0)) || break
  done
  head -c 32K <&3 >/dev/null
  kill -9 "$pid"
  wait "$pid" || true
  grep -q '^state writing' "$XDG_STATE_HOME"/iopctl/flash/*/journal
}

check "decoding can be turned on" iopctl "$first" poke COMMAND.MEMORY_ENABLE 1
check "the chip is identified" says 0 '8 MiB, AMD command set, x16' -- iopctl "$last" flash info
# A write first reads all that is in reach, and an access takes 0.1 ms here.
check "the window can be narrowed" iopctl "$first" pbi set 0 --size 32K
check "kill -9 leaves the update unfinished" kill_an_update
check "the same command finishes it, and the board returns" says 0 'finishing the write' 'its firmware answers' -- \
  iopctl "$first" "${update[@]}"
check "another binding reads it back" says 0 matches -- iopctl "$last" flash verify "$WORK/app.hex"
