/** What goes into a merge and what comes out, with their JSON forms. */
@NullMarked
package io.hamilton.merge.model;

import org.jspecify.annotations.NullMarked;
