package io.hamilton.merge.internal.cluster;

/** A record, or an identity key. A key is linked to each record that has it, so that n records need n links and not n². */
record Vertex(boolean isKey, String name) {

    static Vertex record(String name) {
        return new Vertex(false, name);
    }

    static Vertex key(String digest) {
        return new Vertex(true, digest);
    }
}
