package io.hamilton.merge.internal.common;

import io.hamilton.merge.model.Explanation;
import io.hamilton.merge.model.RecordId;
import io.hamilton.merge.model.Relationship;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.streams.data.Immutable;
import io.hamilton.streams.data.Row;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one stage of the merge tells another. {@link Notes} has their stored form. */
public sealed interface Note extends Immutable {

    /** The key that takes the note to its partition. */
    String route();

    /** A note for the stage that resolves references. */
    sealed interface ForResolver extends Note {}

    /** A note for the stage that assembles entities. */
    sealed interface ForAssembler extends Note {
        String uuid();

        @Override
        default String route() {
            return uuid();
        }
    }

    /** A record enters a shard, changes there or, if it is a removal, leaves. */
    record Placed(String route, SourceRecord record) implements Note {}

    /** The attributes by which an entity can be found, in parts that each fit a message. An empty part is withdrawn. */
    record Faces(String type, String uuid, int part, List<Row> faces) implements ForResolver {
        @Override
        public String route() {
            return type;
        }
    }

    /** An entity of a spread type starts or stops matching a lookup. */
    record Offer(String route, String uuid, boolean stands) implements ForResolver {}

    /** An entity starts or stops referring through a lookup, which is by the given attributes. */
    record Ask(Lookup lookup, List<String> attributes, String uuid, boolean stands) implements ForResolver {
        @Override
        public String route() {
            return lookup.route();
        }
    }

    /** The entities that a lookup matches, or two blanks if there are several; null once the entity has stopped asking. */
    record Answer(String uuid, String lookup, @Nullable List<String> matches) implements ForAssembler {}

    /** An entity as combined under the rules of the given fingerprint, with its references yet to be resolved. */
    record Draft(
            String uuid,
            String type,
            Row attributes,
            List<RecordId> sources,
            Map<String, String> provenance,
            Map<String, Relationship> relationships,
            String rules)
            implements ForAssembler {}

    /** An entity is no more. */
    record Gone(String uuid, String type, @Nullable String mergedInto) implements ForAssembler {}

    /** An explanation, which leaves the merge without passing another stage. */
    record Explained(Explanation explanation) implements Note {
        @Override
        public String route() {
            return explanation.uuid();
        }
    }
}
