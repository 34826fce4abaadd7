# shellcheck shell=bash
# Starting Java, on the host and in the guest.

# java_command ROW: sets the array JAVA to a command that starts a JVM with the project's jars and a binding of $ROWS.
java_command() {
  local home=$JDK_NEW
  [[ $1 != *-17 ]] || home=$JDK_17
  JAVA=(env "IOPCTL_BINDING=${1%-17}" "$home/bin/java" -cp "$(<"$LIB/class-path")" --enable-native-access=ALL-UNNAMED
    -XX:+UseSerialGC -XX:-UsePerfData -Xmx256m)
  if [[ $1 == panama-17 ]]; then
    JAVA+=(--add-modules jdk.incubator.foreign)
  elif [[ -f $LIB/${home##*/}.jsa ]]; then
    # JDK 25 would log, on standard output, that it can use only part of the archive.
    JAVA+=("-XX:SharedArchiveFile=$LIB/${home##*/}.jsa" -Xlog:disable)
  fi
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
