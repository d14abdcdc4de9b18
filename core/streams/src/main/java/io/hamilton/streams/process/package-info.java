/** The low-level operator: ordered stores, timers, an emitter, and long work in bounded steps. */
@NullMarked
package io.hamilton.streams.process;

import org.jspecify.annotations.NullMarked;
