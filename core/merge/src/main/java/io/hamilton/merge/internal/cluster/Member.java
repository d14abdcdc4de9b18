package io.hamilton.merge.internal.cluster;

import io.hamilton.merge.internal.common.Packer;
import io.hamilton.merge.model.RecordId;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.streams.data.Immutable;
import java.util.List;
import org.apache.kafka.common.serialization.Serde;

/**
 * A record in a shard.
 *
 * @param arrived when it first came, and {@code changed} when it last changed, by the partition's count of changes
 * @param founded how many entities it has founded, which makes the uuid of each a new one
 * @param keys the digests of its identity keys
 */
record Member(SourceRecord record, long arrived, long changed, long cluster, int founded, List<String> keys)
        implements Immutable {
    static final Serde<Member> SERDE = Packer.serde(
            (out, member) -> out.record(member.record)
                    .number(member.arrived)
                    .number(member.changed)
                    .number(member.cluster)
                    .number(member.founded)
                    .texts(member.keys),
            in -> new Member(in.record(), in.number(), in.number(), in.number(), in.count(), in.texts()));

    @Override
    public long heapBytes() {
        return record.heapBytes() + 96L * keys.size();
    }

    /** A record's id as one text. Texts sort as the ids do, by source and then by id. */
    static String nameOf(RecordId id) {
        return id.name().replace("\1", "\1\2").replace("\0", "\1\1") + "\0" + id.id();
    }

    static RecordId idOf(String name) {
        int end = name.indexOf('\0');
        StringBuilder source = new StringBuilder();
        for (int at = 0; at < end; at++) {
            source.append(name.charAt(at) == '\1' ? (char) (name.charAt(++at) - 1) : name.charAt(at));
        }
        return new RecordId(source.toString(), name.substring(end + 1));
    }

    String name() {
        return nameOf(record.recordId());
    }

    Member in(long newCluster) {
        return new Member(record, arrived, changed, newCluster, founded, keys);
    }

    Member afterFounding() {
        return new Member(record, arrived, changed, cluster, founded + 1, keys);
    }
}
