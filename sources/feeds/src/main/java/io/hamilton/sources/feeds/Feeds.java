package io.hamilton.sources.feeds;

import io.hamilton.formats.CsvFormat;
import io.hamilton.formats.Format;
import io.hamilton.formats.JsonLinesFormat;
import io.hamilton.merge.rules.RulesFile;
import io.hamilton.merge.rules.SourceEntry;
import io.hamilton.sources.http.Endpoint;
import io.hamilton.sources.http.HttpSource;
import io.hamilton.streams.error.ConfigurationException;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.Optional;

/** Turns the {@code sources} of a rules file into a source. */
public final class Feeds {

    private Feeds() {}

    /** Returns a builder that has all the file's sources as its endpoints, for the polling to be set. */
    public static HttpSource.Builder of(String name, RulesFile file) {
        if (file.sources().isEmpty()) {
            throw new ConfigurationException("The rules file lists no sources");
        }
        HttpSource.Builder source = HttpSource.builder(name);
        file.sources().forEach(entry -> source.endpoint(endpointOf(entry)));
        return source;
    }

    private static Endpoint endpointOf(SourceEntry entry) {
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
                table.options().toString()));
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
