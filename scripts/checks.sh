# shellcheck shell=bash
# Recording the results of shell tests in $WORK/results.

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

summarize_checks() {
  local passed failed
  passed=$(grep -c '^ok ' "$WORK/results") || true
  failed=$(grep -c '^FAIL ' "$WORK/results") || true
  echo "$passed passed, $failed failed"
  ((failed == 0 && passed > 0))
}
