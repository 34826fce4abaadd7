# shellcheck shell=bash
# Finding a JDK. Here and in cache.sh the usual path starts no process, since each adds milliseconds to every command.

fail() {
  echo "iopctl: $1" >&2
  exit 3
}

# Sets $version and $major to those of the JDK in a folder, or to 0.
read_version() {
  local line
  version=0
  if [[ -x $1/bin/java && -r $1/release ]]; then
    while read -r line; do
      if [[ $line == JAVA_VERSION=* ]]; then version=${line//[^0-9.]/} && break; fi
    done <"$1/release"
  fi
  major=${version%%.*}
}

# Sets $newest to the newest installed JDK that has the given program.
find_newest() {
  local home best=0 on_path='' homes=("${JAVA_HOME:-}" /usr/lib/jvm/* /usr/java/* "${HOME:-}"/.sdkman/candidates/java/*)
  if hash "$1" 2>/dev/null; then on_path=${BASH_CMDS[$1]}; fi
  for home in "${homes[@]}"; do
    [[ ! $home/bin/$1 -ef $on_path ]] || on_path=
  done
  [[ -z $on_path ]] || on_path=$(readlink -f -- "$on_path")
  newest=
  for home in "${homes[@]}" "${on_path%/bin/*}"; do
    read_version "$home"
    if ((major > best)) && [[ -x $home/bin/$1 ]]; then best=$major newest=$home; fi
  done
}

# Sets $java_home, and its $version and $major: JAVA_HOME, or else the newest.
choose_java() {
  if [[ -n ${JAVA_HOME:-} ]]; then
    java_home=$JAVA_HOME
    [[ -x $java_home/bin/java ]] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java"
  else
    find_newest java
    java_home=$newest
    [[ -n $java_home ]] || fail "no Java was found; install JDK 17 or later, or set JAVA_HOME"
  fi
  read_version "$java_home"
  ((major == 0 || major >= 17)) || fail "$java_home is too old: iopctl needs Java 17 or later"
}
