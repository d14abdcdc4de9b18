/** Values as the merge compares them. */
@NullMarked
package io.hamilton.merge.internal.text;

import org.jspecify.annotations.NullMarked;
