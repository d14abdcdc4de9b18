package io.hamilton.streams.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/** The names of the application's own topics and folders. They are part of the stored format. */
public final class Names {
    private static final int LONGEST = 240;
    private static final Pattern ILLEGAL = Pattern.compile("[^a-zA-Z0-9._-]|^\\.");

    private Names() {}

    public static String sourceTopic(String group, String source) {
        return topic("source", group, source);
    }

    public static String repartitionTopic(String group, String name) {
        return topic("repartition", group, name);
    }

    public static String sinkTopic(String group, String name) {
        return topic("sink", group, name);
    }

    public static String changelogTopic(String group, String store) {
        return topic("changelog", group, store);
    }

    /** The store that the stateful callbacks of a stream use. */
    public static String stateStore(String stream, String name) {
        return legal("state--" + stream + "--" + name);
    }

    public static String processorStore(String name) {
        return legal("process--" + name);
    }

    public static String sourceStore(String source) {
        return legal("source--" + source);
    }

    private static String topic(String kind, String group, String name) {
        return legal(kind + "__" + group + "--" + name);
    }

    /** Makes any text a legal name for a topic or a file. If that changes it, a checksum keeps it distinct. */
    public static String legal(String name) {
        String cleaned = ILLEGAL.matcher(name).replaceAll("_");
        if (cleaned.equals(name) && name.length() <= LONGEST) {
            return name;
        }
        CRC32 checksum = new CRC32();
        checksum.update(name.getBytes(UTF_8));
        return cleaned.substring(0, Math.min(cleaned.length(), LONGEST - 9)) + "-"
                + HexFormat.of().toHexDigits((int) checksum.getValue());
    }
}
