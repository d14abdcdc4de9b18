package io.hamilton.sources.file;

import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What the paths in a folder say: which files hold data, their order, and the partitions that they came from. */
final class Layout {
    /** The partition of a file that no sink has put into a partition's folder. */
    static final int NO_PARTITION = -1;

    private static final Pattern PARTITIONED = Pattern.compile("(?:[^/]+/)?(0|[1-9]\\d{0,2})/(\\d{4,19})(?:\\.[^/]*)?");

    /** As many as a sink pads an offset to. */
    private static final int OFFSET_DIGITS = 19;

    /** Hidden files and folders, markers such as {@code _SUCCESS}, and files that are still being written. */
    private static final Pattern NOT_DATA = Pattern.compile("(^|/)\\.|(^|/)_[^/]*$|(^|/)_temporary/|\\.(tmp|part)$");

    private static final Pattern DIGITS = Pattern.compile("\\d+");

    private Layout() {}

    static boolean holdsData(String path) {
        return !NOT_DATA.matcher(path).find();
    }

    /** Groups files by partition. Within each, they are in the order of their paths, where 2 comes before 10. */
    static SortedMap<Integer, List<OriginFile>> byPartition(List<OriginFile> files) {
        record Keyed(String key, OriginFile file) {}
        // Short offsets look like dates, as in 2024/10/20241031.csv, but no month or day is 0.
        boolean shortOffsets = files.stream().anyMatch(file -> partitionOf(file, true) == 0);
        return files.stream()
                .map(file -> new Keyed(sortKey(file.path()), file))
                .sorted(Comparator.comparing(Keyed::key)
                        .thenComparing(keyed -> keyed.file().path()))
                .map(Keyed::file)
                .collect(Collectors.groupingBy(
                        file -> partitionOf(file, shortOffsets), TreeMap::new, Collectors.toList()));
    }

    private static String sortKey(String path) {
        return DIGITS.matcher(path)
                .replaceAll(number -> "0".repeat(Math.max(0, 20 - number.group().length())) + number.group());
    }

    private static int partitionOf(OriginFile file, boolean shortOffsets) {
        Matcher path = PARTITIONED.matcher(file.path());
        return path.matches() && (shortOffsets || path.group(2).length() == OFFSET_DIGITS)
                ? Integer.parseInt(path.group(1))
                : NO_PARTITION;
    }
}
