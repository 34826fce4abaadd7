package io.iopctl.pci.vfio;

import io.iopctl.internal.os.Descriptor;

/**
 * Where a region lies in the device's file.
 *
 * @param mappable whether all of it may be mapped; one that the kernel maps only in parts counts as not
 */
record RegionInfo(long offset, long size, boolean mappable) {
    static RegionInfo of(Descriptor device, int index) {
        byte[] request = Requests.of(Uapi.REGION_INFO);
        Uapi.REGION_INDEX.set(request, index);
        byte[] info = Requests.query(device, Uapi.DEVICE_GET_REGION_INFO, request);
        boolean sparse = Requests.findCapability(info, Uapi.REGION_CAP_OFFSET, Uapi.REGION_INFO_CAP_SPARSE_MMAP)
                .isPresent();
        boolean mappable = (Uapi.REGION_FLAGS.get(info) & Uapi.REGION_INFO_FLAG_MMAP) != 0 && !sparse;
        return new RegionInfo(Uapi.REGION_OFFSET.get(info), Uapi.REGION_SIZE.get(info), mappable);
    }
}
