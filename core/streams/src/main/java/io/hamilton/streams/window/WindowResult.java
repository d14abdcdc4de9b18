package io.hamilton.streams.window;

/**
 * What a window of one key came to. Its message has that key, and the window's start as its timestamp.
 *
 * @param start in milliseconds since 1970; by count, the earliest timestamp in the window
 * @param end exclusive, except for a sliding window of time; by count, one after the latest timestamp
 */
public record WindowResult<R>(long start, long end, R value) {}
