package io.hamilton.parquet;

/** How the pages of a Parquet file are packed. */
public enum Compression {
    NONE,
    SNAPPY,
    GZIP,
    BROTLI,
    /** Parquet's {@code LZ4_RAW}. */
    LZ4,
    ZSTD
}
