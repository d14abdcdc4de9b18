package io.hamilton.sources.http;

import java.time.Duration;

/** The bounds on one fetch. {@code timeout} covers one request with its whole body; {@code maxBytes} all pages, unpacked. */
record Limits(Duration timeout, int attempts, long maxBytes, int maxPages, int maxRecordBytes) {}
