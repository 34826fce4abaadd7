package io.iopctl.firmware.image;

import io.iopctl.internal.text.Hex;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.OptionalLong;

/** Intel HEX. A record is a count, a 16-bit offset, a type, data and a checksum. */
final class IntelHex {
    private static final int DATA = 0;
    private static final int END = 1;
    private static final int SEGMENT_BASE = 2;
    private static final int SEGMENT_START = 3;
    private static final int LINEAR_BASE = 4;
    private static final int LINEAR_START = 5;
    private static final int HEADER_BYTES = 4;
    private static final int SUM = 0;
    private static final int PAGE = 0x10000;
    private static final int PARAGRAPH = 16;

    private final RecordReader records;
    private final SegmentCollector data;
    private long base;
    private boolean segmented;
    private OptionalLong entry = OptionalLong.empty();

    private IntelHex(RecordReader records, SegmentCollector data) {
        this.records = records;
        this.data = data;
    }

    static ImageFile read(String file, InputStream in, SegmentCollector data) throws IOException {
        RecordReader records = new RecordReader(file, in, ':', 1);
        IntelHex reader = new IntelHex(records, data);
        while (records.next()) {
            if (reader.take() == END) {
                records.requireEnd();
                return new ImageFile(ImageFormat.IHEX, data.toImage(file, reader.entry), List.of());
            }
        }
        throw records.error("the file is cut short: it stops here without an end record (:00000001FF)");
    }

    static byte[] write(Image image) {
        RecordWriter out = new RecordWriter(SUM);
        long page = 0;
        for (Segment segment : image.segments()) {
            for (long at = segment.address(); at < segment.end(); ) {
                if (at / PAGE != page) {
                    page = at / PAGE;
                    begin(out, 2, 0, LINEAR_BASE).number(page, 2).end();
                }
                long stop = Math.min(segment.end(), (page + 1) * PAGE);
                int count = (int) Math.min(RecordWriter.DATA_PER_RECORD, stop - at);
                begin(out, count, at % PAGE, DATA).data(segment, at, count).end();
                at += count;
            }
        }
        image.entry()
                .ifPresent(
                        start -> begin(out, 4, 0, LINEAR_START).number(start, 4).end());
        begin(out, 0, 0, END).end();
        return out.toBytes();
    }

    /** Acts on the current record, and returns its type. */
    private int take() {
        records.check(HEADER_BYTES + 1, SUM);
        int count = (int) records.number(0, 1);
        int offset = (int) records.number(1, 2);
        int type = (int) records.number(3, 1);
        switch (type) {
            case DATA -> takeData(offset, count);
            case END -> {
                value(count, 0);
                // The 8-bit format has its start address here.
                entry = entry.isEmpty() && offset != 0 ? OptionalLong.of(offset) : entry;
            }
            case SEGMENT_BASE, LINEAR_BASE -> {
                segmented = type == SEGMENT_BASE;
                base = value(count, 2) * (segmented ? PARAGRAPH : PAGE);
            }
            case SEGMENT_START -> setEntry(value(count, 4) / PAGE * PARAGRAPH + value(count, 4) % PAGE);
            case LINEAR_START -> setEntry(value(count, 4));
            default -> throw records.error("unknown record type " + Hex.digits(type, 2));
        }
        return type;
    }

    /** Under a segment base the offset wraps round at 64 KiB; under a linear one it runs on. */
    private void takeData(int offset, int count) {
        int beforeWrap = segmented ? Math.min(count, PAGE - offset) : count;
        records.copyTo(data, base + offset, HEADER_BYTES, beforeWrap);
        if (beforeWrap < count) {
            records.copyTo(data, base, HEADER_BYTES + beforeWrap, count - beforeWrap);
        }
    }

    private long value(int count, int wanted) {
        if (count != wanted) {
            throw records.error("a record of this type has " + wanted + " bytes of data, not " + count);
        }
        return records.number(HEADER_BYTES, count);
    }

    private void setEntry(long start) {
        if (entry.orElse(start) != start) {
            throw records.error("a second start address, " + Hex.of(start) + ", after " + Hex.of(entry.getAsLong()));
        }
        entry = OptionalLong.of(start);
    }

    private static RecordWriter begin(RecordWriter out, int count, long offset, int type) {
        return out.begin(":").number(count, 1).number(offset, 2).number(type, 1);
    }
}
