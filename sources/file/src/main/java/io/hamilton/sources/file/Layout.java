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

    /** The limits keep folders of dates, such as {@code 2024/01/31.csv}, from being taken for partitions. */
    private static final Pattern PARTITIONED = Pattern.compile("(?:[^/]+/)?(0|[1-9]\\d{0,2})/\\d{4,19}(?:\\.[^/]*)?");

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
        return files.stream()
                .map(file -> new Keyed(sortKey(file.path()), file))
                .sorted(Comparator.comparing(Keyed::key)
                        .thenComparing(keyed -> keyed.file().path()))
                .map(Keyed::file)
                .collect(Collectors.groupingBy(Layout::partitionOf, TreeMap::new, Collectors.toList()));
    }

    private static String sortKey(String path) {
        return DIGITS.matcher(path)
                .replaceAll(number -> "0".repeat(Math.max(0, 20 - number.group().length())) + number.group());
    }

    private static int partitionOf(OriginFile file) {
        Matcher path = PARTITIONED.matcher(file.path());
        return path.matches() ? Integer.parseInt(path.group(1)) : NO_PARTITION;
    }
}
