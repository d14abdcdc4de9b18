package io.hamilton.sources.file;

/** How far a file has been read: a count of its values, and a 64-bit FNV-1a hash of them that shows a later edit. */
record Position(int version, long count, long hash) {
    static final Position START = new Position(1, 0, 0xcbf29ce484222325L);

    Position after(byte[] value) {
        long next = hash;
        for (byte b : value) {
            next = (next ^ (b & 0xff)) * 0x100000001b3L;
        }
        return new Position(version, count + 1, next);
    }
}
