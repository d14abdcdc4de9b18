package io.hamilton.merge.internal.cluster;

import io.hamilton.merge.internal.common.Packer;
import io.hamilton.merge.model.RecordId;
import io.hamilton.merge.model.SourceRecord;
import java.util.List;
import org.apache.kafka.common.serialization.Serde;

/**
 * A record in a shard.
 *
 * @param arrived when it first came, and {@code changed} when it last changed, by the partition's count of changes
 * @param founded how many entities it has founded, which makes the uuid of each a new one
 * @param keys the digests of its identity keys
 */
record Member(
        String name, PackedRecord packed, long arrived, long changed, long cluster, int founded, List<String> keys) {
    static final Serde<Member> SERDE = Packer.serde(
            (out, member) -> out.text(member.name)
                    .block(member.packed.bytes())
                    .number(member.arrived)
                    .number(member.changed)
                    .number(member.cluster)
                    .number(member.founded)
                    .texts(member.keys),
            in -> new Member(
                    in.text(),
                    new PackedRecord(in.block()),
                    in.number(),
                    in.number(),
                    in.number(),
                    in.count(),
                    in.texts()));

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

    SourceRecord record() {
        return packed.get();
    }

    Member in(long newCluster) {
        return new Member(name, packed, arrived, changed, newCluster, founded, keys);
    }

    Member afterFounding() {
        return new Member(name, packed, arrived, changed, cluster, founded + 1, keys);
    }
}
