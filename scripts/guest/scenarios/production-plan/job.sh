# shellcheck shell=bash

check "bind vfio" says 0 'bound to vfio-pci' -- iopctl "${ROWS[0]}" bind vfio
# A register access takes 0.1 ms here, so the tests that go word by word get little or nothing.
check "the production plan passes over VFIO" says 0 '^PASS: .* on vfio:' 'PASS +irq.msi ' \
  'PASS +sram.dma-cells' 'PASS +flash.query' 'PASS +link +width = 8 lanes' -- \
  iopctl "${ROWS[0]}" --regs "$WORK/stand-in.regs" run "$CHECKOUT/scripts/manufacturing/production.iop" \
  --param march=4K --param flash_blocks=0 --junit "$WORK/production.xml"
check "its record says that the board was emulated" grep -q 'name="emulated" value="true"' "$WORK/production.xml"
