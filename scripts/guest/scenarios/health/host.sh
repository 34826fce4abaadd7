# shellcheck shell=bash
# The doctor, VPD and resets through the real kernel.

serve_emulator layout=bringup
# The two functions of slot 7 share an IOMMU group, and the kernel's virtio driver takes the first.
# After a bus reset, Linux waits for a port above 5 GT/s to report an active link, which QEMU's does not do here.
boot_guest "$SCENARIO/job.sh" -global pcie-root-port.x-speed=2_5 "${EMULATOR_DEVICE[@]}" \
  -device virtio-rng-pci,addr=7.0,multifunction=on -device pci-testdev,addr=7.1
check_emulator
