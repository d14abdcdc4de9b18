/** Writing files to Amazon S3. */
@NullMarked
package io.hamilton.sinks.s3;

import org.jspecify.annotations.NullMarked;
