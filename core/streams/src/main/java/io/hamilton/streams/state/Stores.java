package io.hamilton.streams.state;

import com.fasterxml.jackson.core.type.TypeReference;

/** Gives out ordered stores by name. The name is part of what is stored, so changing it starts an empty store. */
public interface Stores {

    <V> Store<V> store(String name, Class<V> type);

    <V> Store<V> store(String name, TypeReference<V> type);
}
