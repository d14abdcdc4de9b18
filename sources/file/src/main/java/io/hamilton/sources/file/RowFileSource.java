package io.hamilton.sources.file;

import static java.util.Objects.requireNonNullElse;

import io.hamilton.formats.Format;
import io.hamilton.formats.Input;
import io.hamilton.formats.ValueReader;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.topic.Topic;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Sends the rows of one file, from where the last run ended. */
@SuppressWarnings("NullAway") // it does not read the nullness of type arguments
abstract class RowFileSource extends StatefulSource<String, Row> {
    private static final String POSITION = "position";

    private final Input input;
    private final Format format;
    private final CheckedFunction<Row, @Nullable String> key;
    private final CheckedFunction<Row, Long> timestamp;
    private final Duration delay;
    private final boolean growing;
    private final Duration shutdownTimeout;

    /** What {@link #open} has begun to read. It is kept for the run, since a pipe gives its bytes only once. */
    private @Nullable ValueReader opened;

    RowFileSource(RowFileBuilder<?> builder, Format format) {
        super(Topic.of(builder.name));
        this.format = format;
        input = builder.input;
        key = builder.key;
        timestamp = builder.timestamp;
        delay = builder.delay;
        growing = builder.growing;
        shutdownTimeout = requireNonNullElse(builder.shutdownTimeout, super.shutdownTimeout());
    }

    @Override
    public void open() throws IOException {
        opened = takeReader(input);
    }

    private ValueReader takeReader(Input file) throws IOException {
        ValueReader reader = opened != null ? opened : format.read(file);
        opened = null;
        return reader;
    }

    @Override
    public void run(SourceContext<String, Row> context) throws IOException {
        Position sent = context.state().get(POSITION, Position.START);
        try (Cursor cursor = new Cursor(input, this::takeReader, sent, growing, context)) {
            context.setPlace(cursor::place);
            while (cursor.next()) {
                Message<String, Row> message = cursor.convert(this::messageOf);
                if (message != null) {
                    context.produce(message);
                }
                context.state().set(POSITION, cursor.position());
                pace(context);
            }
        }
    }

    private Message<String, Row> messageOf(@Nullable Object value) {
        if (!(value instanceof Row row)) {
            throw new IllegalArgumentException("it is not a JSON object");
        }
        try {
            return new Message<>(key.apply(row), row, timestamp.apply(row));
        } catch (Exception e) {
            throw new IllegalArgumentException("it gives no key or timestamp: " + e.getMessage(), e);
        }
    }

    private void pace(SourceContext<String, Row> context) {
        if (delay.isZero()) {
            context.flushIfDue();
        } else {
            context.flush();
            context.sleep(delay);
        }
    }

    @Override
    public void close() throws IOException {
        try (ValueReader unused = opened) {
            opened = null;
        }
    }

    @Override
    public Duration shutdownTimeout() {
        return shutdownTimeout;
    }
}
