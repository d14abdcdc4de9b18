package io.hamilton.merge.internal.cluster;

import io.hamilton.merge.internal.common.Notes;
import io.hamilton.merge.model.SourceRecord;
import org.jspecify.annotations.Nullable;

/** A record that is decoded only if someone looks. Most reads of a member want just its cluster. */
final class PackedRecord {
    private final byte[] bytes;
    private @Nullable SourceRecord decoded;

    PackedRecord(byte[] bytes) {
        this.bytes = bytes;
    }

    PackedRecord(SourceRecord record) {
        this.bytes = Notes.RECORDS.serializer().serialize("", record);
        this.decoded = record;
    }

    byte[] bytes() {
        return bytes;
    }

    SourceRecord get() {
        if (decoded == null) {
            decoded = Notes.RECORDS.deserializer().deserialize("", bytes);
        }
        return decoded;
    }
}
