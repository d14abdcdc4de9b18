/** The rules of a merge, as builders and as a YAML file. */
@NullMarked
package io.hamilton.merge.rules;

import org.jspecify.annotations.NullMarked;
