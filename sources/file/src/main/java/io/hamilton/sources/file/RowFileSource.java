package io.hamilton.sources.file;

import io.hamilton.formats.Format;
import io.hamilton.formats.FormatException;
import io.hamilton.formats.Input;
import io.hamilton.formats.MalformedValueException;
import io.hamilton.formats.ValueReader;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.topic.Topic;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one file, and resumes by reading past those it has sent, checking that they are unchanged. */
abstract class RowFileSource extends StatefulSource<String, Row> {
    private static final String POSITION = "position";

    private final Input input;
    private final Format format;
    private final CheckedFunction<Row, @Nullable String> key;
    private final CheckedFunction<Row, Long> timestamp;
    private final Duration delay;

    RowFileSource(RowFileBuilder<?> builder, Format format) {
        super(Topic.of(builder.name));
        this.format = format;
        input = builder.input;
        key = builder.key;
        timestamp = builder.timestamp;
        delay = builder.delay;
    }

    @Override
    public void open() throws IOException {
        format.read(input).close();
    }

    @Override
    public void run(SourceContext<String, Row> context) throws IOException {
        Position sent = context.state().get(POSITION, Position.START);
        if (sent.version() != Position.START.version()) {
            throw new FormatException(
                    input.name(), "its position was stored by a newer version of the library; upgrade");
        }
        Position position = Position.START;
        try (ValueReader reader = format.read(input)) {
            while (context.isRunning()) {
                MalformedValueException fault = null;
                byte[] bytes;
                try {
                    if (!reader.next()) {
                        if (position.count() < sent.count()) {
                            throw changed(sent);
                        }
                        return;
                    }
                    bytes = Json.toBytes(reader.value());
                } catch (MalformedValueException e) {
                    fault = e;
                    bytes = e.text().getBytes(StandardCharsets.UTF_8);
                }
                position = position.after(bytes);
                if (position.count() > sent.count()) {
                    if (fault == null) {
                        send(reader, bytes, context);
                    } else {
                        context.reject(bytes, fault);
                    }
                    context.state().set(POSITION, position);
                    pace(context);
                } else if (position.count() == sent.count() && !position.equals(sent)) {
                    throw changed(sent);
                }
            }
        }
    }

    private void send(ValueReader reader, byte[] bytes, SourceContext<String, Row> context) {
        if (!(reader.value() instanceof Row row)) {
            context.reject(bytes, new FormatException(input.name(), reader.line(), "it is not a JSON object"));
            return;
        }
        Message<String, Row> message;
        try {
            message = new Message<>(key.apply(row), row, timestamp.apply(row));
        } catch (Exception e) {
            FormatException fault =
                    new FormatException(input.name(), reader.line(), "it gives no key or timestamp: " + e.getMessage());
            fault.initCause(e);
            context.reject(bytes, fault);
            return;
        }
        context.produce(message);
    }

    private void pace(SourceContext<String, Row> context) {
        if (delay.isZero()) {
            context.flushIfDue();
        } else {
            context.flush();
            context.sleep(delay);
        }
    }

    private FormatException changed(Position sent) {
        return new FormatException(
                input.name(),
                "its first " + sent.count()
                        + " rows, or the options for reading them, have changed since they were sent; put them back, or give the source a new name to read the file afresh");
    }
}
