/** Reading files from Amazon S3. */
@NullMarked
package io.hamilton.sources.s3;

import org.jspecify.annotations.NullMarked;
