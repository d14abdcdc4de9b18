package io.hamilton.streams.internal.join;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.internal.step.OwnContext;
import io.hamilton.streams.internal.step.Wire;
import io.hamilton.streams.process.ProcessorContext;
import io.hamilton.streams.state.KeyRange;
import io.hamilton.streams.state.Store;
import io.hamilton.streams.state.StoreKey;
import io.hamilton.streams.state.Stores;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** One side's messages, by key, time and order of arrival, as the side's own serde writes them, headers included. */
final class Buffer {
    private static final StoreKey ONLY = StoreKey.of();

    @SuppressWarnings("ArrayRecordComponent") // a carrier that is never compared
    record Field(String name, byte @Nullable [] value) {}

    @SuppressWarnings("ArrayRecordComponent") // as above
    record Held(byte @Nullable [] value, List<Field> headers, boolean matched) {
        Held asMatched() {
            return new Held(value, headers, true);
        }
    }

    final Store<Held> store;

    private final Store<Long> arrivals;
    private final Wire wire;

    Buffer(Stores stores, String name, Wire wire) {
        this.store = stores.store(name, Held.class);
        this.arrivals = stores.store("arrivals", Long.class);
        this.wire = wire;
    }

    /** Returns the place at which it is held. */
    StoreKey add(StoreKey key, Message<?, Side> message, boolean matched) {
        long arrival = requireNonNullElse(arrivals.get(ONLY), 0L) + 1;
        arrivals.put(ONLY, arrival);
        var written = wire.write(null, null, requireNonNull(message.value()).value(), 0, message.headers());
        List<Field> headers = new ArrayList<>();
        written.headers().forEach(header -> headers.add(new Field(header.key(), header.value())));
        StoreKey place = key.plus(message.timestamp(), arrival);
        store.put(place, new Held(written.value(), headers, matched));
        return place;
    }

    /** The messages of a key from one time to another, both included. */
    static KeyRange during(StoreKey key, long from, long to) {
        return KeyRange.between(key.plus(from), key.plus(to, Long.MAX_VALUE));
    }

    @Nullable
    Object valueOf(Held held) {
        return wire.readValue(held.value(), new RecordHeaders(headersOf(held)));
    }

    /** Emits what became of a message that has waited. If that fails, the message is the dead letter. */
    static void emitApart(ProcessorContext<Object, Object> context, StoreKey place, Held held, Callable<?> result) {
        OwnContext.of(context)
                .emitApart(
                        context.keyOf(place, 0),
                        result,
                        place.number(1),
                        headersOf(held),
                        () -> requireNonNull(held.value()));
    }

    static MessageHeaders headersOf(Held held) {
        return MessageHeaders.copyOf(held.headers().stream()
                .<Header>map(field -> new RecordHeader(field.name(), field.value()))
                .toList());
    }
}
