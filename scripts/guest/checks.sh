# shellcheck shell=bash
# Recording results and starting Java, on the host and in the guest.

# check NAME COMMAND...: passes if the command succeeds. Its output is shown only if it does not.
check() {
  local name=$1 output
  shift
  if output=$("$@" 2>&1); then
    record ok "$name"
  else
    record FAIL "$name"
    echo "$output"
  fi
}

# checks PREFIX COMMAND...: records each `ok NAME` or `FAIL NAME` line that one command prints. Any other output is a
# failure too.
checks() {
  local prefix=$1 output line stray=''
  shift
  output=$("$@" 2>&1) || stray="exit status $?"
  while IFS= read -r line; do
    case $line in
      'ok '* | 'FAIL '*) record "${line%% *}" "$prefix: ${line#* }" ;;
      'WARNING: Using incubator modules'*) ;;
      *) stray+=$'\n'$line ;;
    esac
  done <<<"$output"
  if [[ -n $stray ]]; then
    record FAIL "$prefix: ends cleanly"
    echo "$stray"
  fi
}

record() {
  echo "$1 $2" | tee -a "$WORK/results"
}

# java_command ROW: sets the array JAVA to a command that starts a JVM with the project's jars and a binding of $ROWS.
java_command() {
  local home=$JDK_NEW
  [[ $1 != *-17 ]] || home=$JDK_17
  JAVA=(env "IOPCTL_BINDING=${1%-17}" "$home/bin/java" -cp "$LIB/*" --enable-native-access=ALL-UNNAMED
    -XX:+UseSerialGC -XX:-UsePerfData -Xmx256m)
  [[ $1 != panama-17 ]] || JAVA+=(--add-modules jdk.incubator.foreign)
}

# run_java ROW [JVM-OPTION...] CLASS [ARGUMENT...]
run_java() {
  java_command "$1"
  shift
  "${JAVA[@]}" -XX:TieredStopAtLevel=1 "$@"
}

# iopctl ROW ARGUMENT...
iopctl() {
  run_java "$1" io.iopctl.cli.Main "${@:2}"
}

# says STATUS PATTERN... -- COMMAND...: whether the command ends with this status, and prints a match for each pattern.
says() {
  local expected=$1 patterns=() output pattern status=0
  shift
  while [[ $1 != -- ]]; do
    patterns+=("$1")
    shift
  done
  output=$("${@:2}" 2>&1) || status=$?
  echo "$output"
  ((status == expected)) || { echo "exit status $status, not $expected" && return 1; }
  for pattern in "${patterns[@]}"; do
    grep -Eq -- "$pattern" <<<"$output" || { echo "nothing matches: $pattern" && return 1; }
  done
}
