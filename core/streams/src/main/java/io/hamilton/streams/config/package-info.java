/** The choices that an application is built and run with. */
@NullMarked
package io.hamilton.streams.config;

import org.jspecify.annotations.NullMarked;
