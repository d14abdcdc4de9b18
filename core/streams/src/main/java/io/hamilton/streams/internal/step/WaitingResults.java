package io.hamilton.streams.internal.step;

import io.hamilton.streams.data.MessageHeaders;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Results that each wait for a piece of work of their own, so that undoing one does not undo what made it. */
final class WaitingResults {
    interface Sending {
        void run() throws Exception;
    }

    /** {@code watermark} is the event time from before the result, which stands until it has gone on. */
    private record Result(Sending sending, Cause cause, long piece, long watermark) {}

    private final StepScope scope;
    private final Deque<Result> results = new ArrayDeque<>();

    WaitingResults(StepScope scope) {
        this.scope = scope;
    }

    /** The key, the value and the headers are those of the result's dead letter. */
    void add(Sending sending, byte[] key, byte[] value, MessageHeaders headers, long watermark) {
        Cause cause = scope.cause();
        var letter = new ConsumerRecord<>(cause.topic(), scope.partition(), cause.offset(), key, value);
        headers.forEach(letter.headers()::add);
        results.add(
                new Result(sending, new Cause(cause.topic(), cause.origin(), letter), scope.pieceNumber(), watermark));
    }

    boolean isEmpty() {
        return results.isEmpty();
    }

    long watermark() {
        return results.getFirst().watermark();
    }

    void sendFirst() throws Exception {
        Result first = results.removeFirst();
        scope.resume(first.cause());
        first.sending().run();
    }

    void dropThoseOfThisPiece() {
        results.removeIf(result -> result.piece() == scope.pieceNumber());
    }
}
