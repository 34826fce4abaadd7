# shellcheck shell=bash
# The generic layer against devices that QEMU's authors wrote.

# One 512-byte image, marked as EFI code so that the BIOS does not run it.
{
  printf '\x55\xAA\x01%21s\x1C\x00\x00\x00' ''
  printf 'PCIR\x86\x80\xD3\x10\x00\x00\x18\x00\x00\x00\x00\x02\x01\x00\x00\x00\x03\x80\x00\x00'
  printf '%460s' 'end of image'
} >"$WORK/rom"

# The two functions of slot 7 share an IOMMU group, and the kernel's virtio driver takes the first.
boot_guest "$SCENARIO/job.sh" \
  -device edu,addr=4 \
  -device "e1000e,addr=5,romfile=$WORK/rom" \
  -object memory-backend-ram,id=scratch,size=1M -device ivshmem-plain,memdev=scratch,addr=6 \
  -device virtio-rng-pci,addr=7.0,multifunction=on -device pci-testdev,addr=7.1
