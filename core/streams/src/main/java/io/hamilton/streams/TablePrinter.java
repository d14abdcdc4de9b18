package io.hamilton.streams;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.sink.BatchingSink;
import io.hamilton.streams.sink.SinkBatch;
import io.hamilton.streams.sink.SinkRecord;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Shows the last rows of a stream as a table, anew at each checkpoint. On a terminal it draws over the last one. */
final class TablePrinter extends BatchingSink<Object, Object> {
    private static final int WIDEST_CELL = 32;

    private final int height;
    private final Deque<Row> rows = new ArrayDeque<>();
    private int linesDrawn;

    TablePrinter(int height) {
        if (height < 1) {
            throw new ConfigurationException("printTable needs at least 1 row, not " + height);
        }
        this.height = height;
    }

    @Override
    @SuppressWarnings("SystemConsoleNull") // Java 17 has no Console.isTerminal
    protected void write(SinkBatch<Object, Object> batch) {
        for (SinkRecord<Object, Object> record :
                batch.records().subList(Math.max(0, batch.size() - height), batch.size())) {
            Row row = Row.of("_key", record.key(), "_timestamp", Instant.ofEpochMilli(record.timestamp()));
            Object value = Json.toTree(record.value());
            row.putAll(value instanceof Row columns ? columns : Row.of("_value", value));
            rows.addLast(row);
            if (rows.size() > height) {
                rows.removeFirst();
            }
        }
        List<String> lines = draw();
        String over = (System.console() != null && linesDrawn > 0) ? "\033[" + linesDrawn + "F\033[J" : "";
        System.out.println(over + String.join("\n", lines) + "\n");
        System.out.flush();
        linesDrawn = lines.size() + 1;
    }

    private List<String> draw() {
        Map<String, Integer> widths = new LinkedHashMap<>();
        rows.forEach(row -> row.forEach((column, value) ->
                widths.merge(column, Math.max(cell(column).length(), cell(value).length()), Math::max)));
        List<String> lines = new ArrayList<>();
        lines.add(line(widths, TablePrinter::cell));
        lines.add(line(widths, column -> "-".repeat(widths.getOrDefault(column, 0))));
        rows.forEach(row -> lines.add(line(widths, column -> row.containsKey(column) ? cell(row.get(column)) : "")));
        return lines;
    }

    private static String line(Map<String, Integer> widths, UnaryOperator<String> cellOf) {
        StringBuilder line = new StringBuilder();
        widths.forEach((column, width) -> {
            String cell = cellOf.apply(column);
            line.append(cell).append(" ".repeat(width - cell.length() + 2));
        });
        return line.toString().stripTrailing();
    }

    /** A record's control characters must not steer the terminal. */
    private static String cell(@Nullable Object value) {
        String text = Printed.value(value).replaceAll("\\p{Cc}", "?");
        return text.length() <= WIDEST_CELL ? text : text.substring(0, WIDEST_CELL - 3) + "...";
    }
}
