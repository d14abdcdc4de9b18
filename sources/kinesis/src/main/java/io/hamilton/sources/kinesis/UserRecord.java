package io.hamilton.sources.kinesis;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A record as its producer gave it, before the Kinesis Producer Library packed it together with others. */
@SuppressWarnings("ArrayRecordComponent") // it is never compared
record UserRecord(String key, byte[] data) {
    private static final byte[] MAGIC = {(byte) 0xF3, (byte) 0x89, (byte) 0x9A, (byte) 0xC2};
    private static final int DIGEST_LENGTH = 16;

    // Field numbers of the aggregate, and of each record in it.
    private static final int KEY_TABLE = 1;
    private static final int RECORDS = 3;
    private static final int KEY_INDEX = 1;
    private static final int DATA = 3;

    /** Returns the records inside an aggregate, and any other record as it is. */
    static List<UserRecord> unpack(String key, byte[] data) throws IOException {
        if (!isAggregate(data)) {
            return List.of(new UserRecord(key, data));
        }
        UnknownFieldSet aggregate =
                UnknownFieldSet.parseFrom(Arrays.copyOfRange(data, MAGIC.length, data.length - DIGEST_LENGTH));
        List<ByteString> keys = aggregate.getField(KEY_TABLE).getLengthDelimitedList();
        List<UserRecord> records = new ArrayList<>();
        for (ByteString packed : aggregate.getField(RECORDS).getLengthDelimitedList()) {
            UnknownFieldSet record = UnknownFieldSet.parseFrom(packed);
            long index = only(record.getField(KEY_INDEX).getVarintList(), "partition key");
            if (index < 0 || index >= keys.size()) {
                throw new IOException("The aggregate names partition key " + index + ", but holds " + keys.size());
            }
            ByteString content = only(record.getField(DATA).getLengthDelimitedList(), "data");
            records.add(new UserRecord(keys.get((int) index).toStringUtf8(), content.toByteArray()));
        }
        return records;
    }

    private static <T> T only(List<T> values, String field) throws IOException {
        if (values.size() != 1) {
            throw new IOException("A record in the aggregate has " + values.size() + " values for its " + field);
        }
        return values.get(0);
    }

    /** Ordinary data may start with the magic number too, so the digest decides. */
    private static boolean isAggregate(byte[] data) {
        int end = data.length - DIGEST_LENGTH;
        if (end <= MAGIC.length || !Arrays.equals(data, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            return false;
        }
        try {
            MessageDigest md5 = MessageDigest.getInstance("MD5");
            md5.update(data, MAGIC.length, end - MAGIC.length);
            return Arrays.equals(md5.digest(), 0, DIGEST_LENGTH, data, end, data.length);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This JVM has no MD5, which aggregated records need", e);
        }
    }
}
