package io.hamilton.streams.internal.step;

import io.hamilton.streams.data.MessageContext;
import io.hamilton.streams.state.State;

/** What a user's callback may ask about the message that it was called for. */
public interface Call<K> {

    MessageContext<K> context();

    State state();
}
