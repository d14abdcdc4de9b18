package io.hamilton.streams.state;

import com.fasterxml.jackson.core.type.TypeReference;
import org.apache.kafka.common.serialization.Serde;

/** Gives out ordered stores by name. The name is part of what is stored, so changing it starts an empty store. */
public interface Stores {

    <V> Store<V> store(String name, Class<V> type);

    <V> Store<V> store(String name, TypeReference<V> type);

    /** A store whose values a serde writes. Those that are {@link io.hamilton.streams.data.Immutable} are cached as objects. */
    <V> Store<V> store(String name, Serde<V> serde);
}
