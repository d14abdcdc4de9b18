package io.hamilton.state;

import java.nio.file.Path;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.CompressionType;
import org.rocksdb.DataBlockIndexType;
import org.rocksdb.IndexType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.UInt64AddOperator;
import org.rocksdb.WALRecoveryMode;
import org.rocksdb.WriteBufferManager;

/** Opens RocksDB stores that share one budget of native memory. Thread-safe. Close its stores before it. */
public final class RocksEngine implements AutoCloseable {
    private static final long MAX_MEMTABLE_BYTES = 32L << 20;
    private static final int CACHE_SHARD_BITS = 2;

    private final LRUCache blockCache;
    private final WriteBufferManager memtables;
    private final BloomFilter bloomFilter;
    private final UInt64AddOperator sums;
    private final Options options;
    private final boolean onlyCopy;

    /**
     * Creates an engine.
     *
     * @param onlyCopy whether the stores hold data that exists nowhere else. Then a write waits for the disk, and a
     *     damaged log is an error rather than a return to an earlier state.
     */
    public RocksEngine(long memoryBytes, boolean onlyCopy) {
        this.onlyCopy = onlyCopy;
        RocksDB.loadLibrary();
        blockCache = new LRUCache(memoryBytes, CACHE_SHARD_BITS, false, 0.5);
        // Memtables are charged to the block cache, which makes the cache's size the only limit.
        memtables = new WriteBufferManager(memoryBytes / 2, blockCache);
        bloomFilter = new BloomFilter(10);
        sums = new UInt64AddOperator();
        options = new Options()
                .setCreateIfMissing(true)
                .setMergeOperator(sums)
                .setWalRecoveryMode(
                        onlyCopy ? WALRecoveryMode.TolerateCorruptedTailRecords : WALRecoveryMode.PointInTimeRecovery)
                .setWriteBufferManager(memtables)
                .setWriteBufferSize(Math.min(MAX_MEMTABLE_BYTES, memoryBytes / 4))
                .setMemtablePrefixBloomSizeRatio(0.02)
                .setMemtableWholeKeyFiltering(true)
                // A store has one writer, which need not pay for atomic inserts.
                .setAllowConcurrentMemtableWrite(false)
                .setCompressionType(CompressionType.LZ4_COMPRESSION)
                // Preallocation would take tens of megabytes of disk for each empty store.
                .setAllowFAllocate(false)
                .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
                .setKeepLogFileNum(2)
                .setStatsDumpPeriodSec(0)
                .setStatsPersistPeriodSec(0)
                .setTableFormatConfig(new BlockBasedTableConfig()
                        .setBlockCache(blockCache)
                        .setFilterPolicy(bloomFilter)
                        .setDataBlockIndexType(DataBlockIndexType.kDataBlockBinaryAndHash)
                        // In one piece, the filter of a large table would not stay in the cache, and every get would
                        // read it again.
                        .setIndexType(IndexType.kTwoLevelIndexSearch)
                        .setPartitionFilters(true)
                        .setCacheIndexAndFilterBlocks(true)
                        .setPinL0FilterAndIndexBlocksInCache(true));
    }

    /** Opens or creates the store in a folder. Keys that start with two bytes of 255 and "hamilton." are its own. */
    public ByteStore open(Path folder) {
        return RocksStore.open(options, folder, onlyCopy);
    }

    @Override
    public void close() {
        options.close();
        sums.close();
        bloomFilter.close();
        memtables.close();
        blockCache.close();
    }
}
