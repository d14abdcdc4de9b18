package io.hamilton.streams.data;

/** A promise that neither a value nor anything inside it is ever changed. Branches and sinks then share it uncopied. */
public interface Immutable {}
