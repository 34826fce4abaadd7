# shellcheck shell=bash
# Starting the JVM, from a checkout and from an installation alike.

# shellcheck source=launcher/jdk.sh
source "${BASH_SOURCE[0]%/*}/jdk.sh"
# shellcheck source=launcher/cache.sh
source "${BASH_SOURCE[0]%/*}/cache.sh"

# launch JAR ARGUMENT...
launch() {
  local jar=$1 binding=${IOPCTL_BINDING:-} extra
  shift
  choose_java
  # The JVM would log to standard output that it cannot use the cache, or huge pages, which save it many page faults.
  options=(-XX:+UseSerialGC -XX:-UsePerfData -XX:+UseTransparentHugePages -Xlog:disable)
  if ((major == 17)) && [[ ${binding,,} == panama ]]; then
    options+=(--add-modules jdk.incubator.foreign --enable-native-access=ALL-UNNAMED)
  else
    use_cache
  fi
  # One access is over before the optimising compiler has done anything but take time from it.
  if [[ ${1:-} == @(peek|poke) || (${1:-} == -d && ${3:-} == @(peek|poke)) ]]; then
    options+=(-XX:TieredStopAtLevel=1)
  fi
  IFS=' ' read -ra extra <<<"${IOPCTL_JAVA_OPTS:-}"
  exec "$java_home/bin/java" "${options[@]}" "${extra[@]}" -jar "$jar" "$@"
}
