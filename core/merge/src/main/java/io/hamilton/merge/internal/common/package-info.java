/** What the stages of the merge share: the rules at work, their messages, and ways of storing. */
@NullMarked
package io.hamilton.merge.internal.common;

import org.jspecify.annotations.NullMarked;
