package io.hamilton.sources.feeds;

import io.hamilton.formats.CsvFormat;
import io.hamilton.formats.Format;
import io.hamilton.formats.JsonLinesFormat;
import io.hamilton.merge.rules.MergeRules;
import io.hamilton.merge.rules.RulesFile;
import io.hamilton.merge.rules.SourceEntry;
import io.hamilton.sources.http.Endpoint;
import io.hamilton.sources.http.HttpSource;
import io.hamilton.streams.error.ConfigurationException;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns the {@code sources} of a rules file into a source. */
public final class Feeds {
    private static final Logger LOG = LoggerFactory.getLogger(Feeds.class);

    private Feeds() {}

    /** Returns a builder that has all the file's sources as its endpoints, and its rules as their check, for the polling to be set. */
    public static HttpSource.Builder of(String name, RulesFile file) {
        if (file.sources().isEmpty()) {
            throw new ConfigurationException("The rules file lists no sources");
        }
        HttpSource.Builder source = HttpSource.builder(name).checkEach(file.rules()::check);
        for (SourceEntry entry : file.sources()) {
            source.endpoint(endpointOf(entry, file.rules()));
            Optional.ofNullable(entry.table()).ifPresent(table -> warnOfIdInKey(table, file.rules()));
        }
        return source;
    }

    /** It is no error, since the key may be meant for the other sources. */
    private static void warnOfIdInKey(SourceEntry.Table table, MergeRules rules) {
        if (rules.of(table.type()).identity().stream().anyMatch(key -> key.contains(table.idColumn()))) {
            LOG.warn(
                    "'{}' is the id of the table {}, and not an attribute, so the identity key that names it matches none of"
                            + " its rows; copy the column under another name, and make that the id",
                    table.idColumn(),
                    table.source());
        }
    }

    private static Endpoint endpointOf(SourceEntry entry, MergeRules rules) {
        Endpoint endpoint = Endpoint.of(entry.location()).withMaxRemovedShare(entry.maxRemovedShare());
        for (var header : entry.headers().entrySet()) {
            endpoint = endpoint.withHeader(header.getKey(), header.getValue());
        }
        SourceEntry.Table table = entry.table();
        if (table == null) {
            return endpoint;
        }
        Format format = formatOf(entry.location().getPath(), table);
        return endpoint.withFormat(new TableFormat(
                table.source(),
                table.type(),
                table.idColumn(),
                format,
                table.options().toString(),
                rules.of(table.type()).attributes()));
    }

    private static Format formatOf(String path, SourceEntry.Table table) {
        Map<String, String> options = table.options();
        Optional<Charset> encoding =
                Optional.ofNullable(options.get("encoding")).map(Feeds::charset);
        if (options.getOrDefault("format", path.matches("(?i).*\\.(jsonl|ndjson)(\\.gz)?") ? "jsonl" : "csv")
                .equals("jsonl")) {
            return encoding.map(JsonLinesFormat.of()::withEncoding).orElse(JsonLinesFormat.of());
        }
        CsvFormat.Builder csv = CsvFormat.builder();
        encoding.ifPresent(csv::encoding);
        String separator = options.get("separator");
        if (separator != null && separator.length() > 1 && !separator.equals("tab")) {
            throw new ConfigurationException("A separator is one character, or 'tab', not '" + separator + "'");
        } else if (separator != null) {
            csv.separator(separator.equals("tab") ? '\t' : separator.charAt(0));
        }
        return csv.build();
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new ConfigurationException("There is no encoding named '" + name + "'", e);
        }
    }
}
