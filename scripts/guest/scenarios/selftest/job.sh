# shellcheck shell=bash

# A register access takes 0.1 ms here, so the cell test gets a small part; SDMA still moves the whole SRAM.
readonly full=(selftest --full --march-size 4K) overlay=(--regs "$WORK/stand-in.regs")
# Panama on the newest JDK, and JNA on the oldest, as lab machines have them.
readonly first=${ROWS[0]} bindings=("${ROWS[0]}" "${ROWS[2]:-${ROWS[1]}}")

# No -d anywhere: the board must be found by itself.
check "list finds the board" says 0 '8086:3310 +emulated' -- iopctl "$first" list
check "decoding can be turned on" iopctl "$first" poke COMMAND.MEMORY_ENABLE 1
for row in "${bindings[@]}"; do
  check "$row: sysfs passes what needs no DMA" says 0 '^PASS: .* on sysfs:' 'PASS +atu.byte-swap' 'PASS +mu.queues' \
    'PASS +irq.polling' 'PASS +irq.msix-table' 'PASS +sram.cells' 'SKIP +sdma.long .*VFIO' 'SKIP +irq.msix .*VFIO' -- \
    iopctl "$row" "${overlay[@]}" "${full[@]}"
done

check "bind vfio" says 0 'bound to vfio-pci' -- iopctl "$first" bind vfio
for row in "${bindings[@]}"; do
  check "$row: VFIO passes with DMA and all eight vectors" says 0 '^PASS: .* on vfio:' 'PASS +irq.msix +8 causes' \
    'PASS +irq.msi ' 'PASS +irq.intx' 'PASS +sdma.long +1 MiB' 'PASS +sdma.both-at-once' 'PASS +sdma.counter-wrap' \
    'PASS +sdma.byte-swap' 'PASS +mu.firmware-ring' -- iopctl "$row" "${overlay[@]}" "${full[@]}"
  check "$row: without the overlay SDMA names what is missing" says 3 'L2H_DLAR offset \(p447\)' 'L2H_CSR.CHGO' \
    'regs gaps sdma' -- iopctl "$row" sdma read 0 64
done
check "the kernel's MSI-X table is guarded in the PMMR view too" says 3 'the kernel programs' -- \
  iopctl "$first" poke bus:0xFFD85000 0
check "bind restore" says 0 'bound to no driver' -- iopctl "$first" bind restore
