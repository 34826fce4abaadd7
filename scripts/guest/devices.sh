# shellcheck shell=bash
# Finding and binding devices without iopctl. Only the guest loads this.

# address_of VENDOR:DEVICE: the first function with these IDs, in lower-case hexadecimal.
address_of() {
  local folder
  for folder in /sys/bus/pci/devices/*; do
    if [[ $(<"$folder/vendor"):$(<"$folder/device") == "0x${1/:/:0x}" ]]; then
      echo "${folder##*/}"
      return
    fi
  done
  echo "the guest has no function $1" >&2
  return 1
}

# bind_by_id VENDOR:DEVICE DRIVER, where the driver may be `none`.
bind_by_id() {
  local address
  address=$(address_of "$1") || return
  local folder=/sys/bus/pci/devices/$address
  [[ ! -e $folder/driver ]] || echo "$address" >"$folder/driver/unbind"
  if [[ $2 != none ]]; then
    echo "$2" >"$folder/driver_override"
    echo "$address" >"/sys/bus/pci/drivers/$2/bind" || return
  fi
  echo >"$folder/driver_override"
}

# as_nobody PROGRAM [ARGUMENT...]
as_nobody() {
  setpriv --reuid=65534 --regid=65534 --clear-groups "$@"
}
