# shellcheck shell=bash disable=SC2154 # launch.sh sets the variables that say which Java runs which jar.
# The start-up cache: the classes of a typical run, already loaded. Without it only time is lost, so nothing here may
# fail or print.

# Adds the cache to $options, and makes it first if it is missing or stale.
use_cache() {
  local folder=${XDG_CACHE_HOME:-${HOME:-nowhere}/.cache}/iopctl/start-1 key=$jar-$java_home-$version-$HOSTNAME
  local file newest_jar=$jar
  key=${key//[^A-Za-z0-9.]/-}
  local cache=$folder/${key:(${#key} > 200 ? -200 : 0)}
  for file in "${jar%/*}"/lib/*.jar; do
    [[ ! $file -nt $newest_jar ]] || newest_jar=$file
  done

  [[ $folder == /* ]] && is_ours "$folder" || return 0
  # The times must be equal, as a package manager gives new jars the time at which they were built.
  if [[ ! -f $cache || $cache -nt $newest_jar || $cache -ot $newest_jar ]]; then
    # The training run would take a Ctrl-C for itself, and the user's command would then start after all.
    trap 'exit 130' INT
    (make_cache) </dev/null >/dev/null 2>&1 || return 0
  fi
  if [[ ! -s $cache ]]; then
    find "$cache" -ctime +0 -delete 2>/dev/null || true
    return 0
  fi
  if ((major >= 25)); then options+=("-XX:AOTCache=$cache"); else options+=("-XX:SharedArchiveFile=$cache"); fi
}

# A cache is code, so it is taken only from the user's own folder. For root, the whole way there must be root's.
is_ours() {
  local path=$1
  while [[ -n $path ]]; do
    if [[ -e $path || -L $path ]]; then
      [[ -O $path ]] || return 1
      ((EUID == 0)) || return 0
      [[ ! -L $path ]] || return 1
    fi
    path=${path%/*}
  done
}

# An empty cache stands in meanwhile. If this fails or is killed, it stays for a day, so that not every start is held up.
make_cache() {
  umask 077
  mkdir -p "$folder" && is_ours "$folder" && exec 9>"$folder/.lock" && flock -n 9 || return
  find "$folder" -mindepth 1 -maxdepth 1 \( -type d -o -ctime +30 \) ! -name .lock -exec rm -rf {} +
  rm -f "$cache" && touch -r "$newest_jar" "$cache" && mkdir "$folder/training" && cd "$folder/training" || return
  if ((major >= 25)); then
    # Method profiles are left out: they would have every short command compile what only the self-test needs.
    options+=(-XX:AOTConfiguration=classes -XX:+UnlockDiagnosticVMOptions -XX:-AOTRecordTraining)
    train -XX:AOTMode=record && "$java_home/bin/java" "${options[@]}" -XX:AOTMode=create -XX:AOTCache=made -jar "$jar"
  else
    train -XX:ArchiveClassesAtExit=made
  fi && touch -r "$newest_jar" made && sync made && mv -f made "$cache"
  rm -rf "$folder/training"
}

# Runs the emulator, and then a folder that imitates sysfs, which brings in the binding.
train() {
  local device=sys/bus/pci/devices/0000:01:00.0
  mkdir -p "$device"
  printf '\x34\x12\x78\x56\x02' >"$device/config"
  echo '0x80000000 0x80000fff 0x200' >"$device/resource"
  truncate -s 256 "$device/config"
  truncate -s 4096 "$device/resource0"
  printf '%s\n' 'test "loop"' 'for i in 1..1000' 'expect OISR == 0' end end >loop.iop
  printf '%s\n' 'peek OISR' 'poke OIMR 0' info 'peek OISR --json' 'run loop.iop' 'selftest --full --march-size 4K' \
    'flash read f.hex --length 64' 'image convert f.hex f.bin' 'open sysfs:01:00.0' 'peek bar0:0' |
    XDG_CONFIG_HOME=$PWD XDG_STATE_HOME=$PWD IOPCTL_SYSFS=$PWD/sys IOPCTL_BINDING='' \
      "$java_home/bin/java" "${options[@]}" "$@" -jar "$jar" -d emu shell
}
