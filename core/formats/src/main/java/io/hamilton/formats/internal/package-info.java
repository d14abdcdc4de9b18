/** What the library's other readers share with the formats. It is no API. */
@NullMarked
package io.hamilton.formats.internal;

import org.jspecify.annotations.NullMarked;
