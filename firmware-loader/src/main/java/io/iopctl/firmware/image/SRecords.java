package io.iopctl.firmware.image;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.OptionalLong;

/** Motorola S-records. After its type, a record is a count, an address, data and a checksum. */
final class SRecords {
    private static final int SUM = 0xFF;

    private SRecords() {}

    static ImageFile read(String file, InputStream in, SegmentCollector data) throws IOException {
        RecordReader records = new RecordReader(file, in, 'S', 2);
        long dataRecords = 0;
        while (records.next()) {
            char type = records.kind();
            int addressBytes = addressBytes(records);
            records.check(1, SUM);
            int count = (int) records.number(0, 1) - addressBytes - 1;
            if (count < 0 || (count > 0 && type > '3')) {
                throw records.error("the count does not suit an S" + type + " record");
            }
            long address = records.number(1, addressBytes);
            switch (type) {
                case '1', '2', '3' -> {
                    records.copyTo(data, address, 1 + addressBytes, count);
                    dataRecords++;
                }
                case '5', '6' -> {
                    if (address != dataRecords % (1L << (Byte.SIZE * addressBytes))) {
                        throw records.error("the count record calls for " + address + " data records, but there were "
                                + dataRecords);
                    }
                }
                case '7', '8', '9' -> {
                    records.requireEnd();
                    return new ImageFile(ImageFormat.SREC, data.toImage(file, OptionalLong.of(address)), List.of());
                }
                default -> {
                    // S0 is a title.
                }
            }
        }
        return new ImageFile(
                ImageFormat.SREC,
                data.toImage(file, OptionalLong.empty()),
                List.of(file + " has no terminator (S7, S8 or S9): some tools omit it, but the file may be cut short"));
    }

    /** Uses the shortest addresses that fit. The terminator must name an entry, so it says 0 for none. */
    static byte[] write(Image image) {
        long entry = image.entry().orElse(0);
        long highest = Math.max(image.end() - 1, entry);
        int addressBytes = highest <= 0xFFFF ? 2 : highest <= 0xFF_FFFF ? 3 : 4;
        String dataType = "S" + (addressBytes - 1);
        RecordWriter out = new RecordWriter(SUM);
        begin(out, "S0", 0, 2, 0).end();
        long dataRecords = 0;
        for (Segment segment : image.segments()) {
            for (long at = segment.address(); at < segment.end(); at += RecordWriter.DATA_PER_RECORD) {
                int count = (int) Math.min(RecordWriter.DATA_PER_RECORD, segment.end() - at);
                begin(out, dataType, at, addressBytes, count)
                        .data(segment, at, count)
                        .end();
                dataRecords++;
            }
        }
        boolean few = dataRecords <= 0xFFFF;
        begin(out, few ? "S5" : "S6", dataRecords, few ? 2 : 3, 0).end();
        begin(out, "S" + (11 - addressBytes), entry, addressBytes, 0).end();
        return out.toBytes();
    }

    private static int addressBytes(RecordReader records) {
        return switch (records.kind()) {
            case '0', '1', '5', '9' -> 2;
            case '2', '6', '8' -> 3;
            case '3', '7' -> 4;
            default -> throw records.error("unknown record type: there are S0 to S3 and S5 to S9");
        };
    }

    private static RecordWriter begin(RecordWriter out, String type, long address, int addressBytes, int count) {
        return out.begin(type).number(addressBytes + count + 1L, 1).number(address, addressBytes);
    }
}
