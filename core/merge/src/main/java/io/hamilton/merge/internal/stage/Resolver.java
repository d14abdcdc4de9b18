package io.hamilton.merge.internal.stage;

import static java.util.Objects.requireNonNull;

import io.hamilton.merge.internal.common.Note;
import io.hamilton.merge.internal.common.Packer;
import io.hamilton.merge.internal.common.Reevaluation;
import io.hamilton.merge.internal.common.Rulebook;
import io.hamilton.merge.internal.common.SetStore;
import io.hamilton.merge.internal.common.Unpacker;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.process.Processor;
import io.hamilton.streams.process.ProcessorContext;
import io.hamilton.streams.state.KeyRange;
import io.hamilton.streams.state.Store;
import io.hamilton.streams.state.StoreKey;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/** Matches references with entities, and tells each referrer whenever its answer changes. */
public final class Resolver implements Processor<String, Note> {
    private static final int TOLD_IN_ONE_STEP = 500;
    private static final int UUID_LENGTH = 36;
    private static final StoreKey ONLY = StoreKey.of();

    /** One part of an entity's faces, and the lookups under which it is indexed. */
    record Indexed(List<Row> faces, Collection<String> lookups) {
        static final Serde<Indexed> SERDE = Packer.serde(
                (out, indexed) -> out.list(indexed.faces, Packer::row).texts(indexed.lookups),
                in -> new Indexed(in.list(Unpacker::row), in.texts()));
    }

    /** An index being built for the first reference that needs it. */
    record Building(Note.Ask ask, @Nullable String cursor) {}

    record Matches(List<String> uuids) {
        static final Serde<Matches> SERDE =
                Packer.serde((out, matches) -> out.texts(matches.uuids), in -> new Matches(in.texts()));
    }

    record AttributeSets(List<List<String>> sets) {}

    private final ProcessorContext<String, Note> context;
    private final Rulebook rulebook;
    private final Store<Indexed> faces;
    private final Store<AttributeSets> indexedBy;
    private final Store<Building> building;

    /** By lookup: the uuids that match it, each followed by the number of the part that does. */
    private final SetStore offers;

    private final SetStore referrers;

    /** By lookup: what its referrers have been told, or are being told. */
    private final Store<Matches> answers;

    /** By lookup: the last referrer that has been told of a new answer, while others have not. */
    private final Store<String> toldUpTo;

    private final Map<String, List<List<String>>> knownSets = new HashMap<>();
    private final Reevaluation reevaluation;

    public Resolver(ProcessorContext<String, Note> context, Rulebook rulebook) {
        this.context = context;
        this.rulebook = rulebook;
        this.faces = context.store("faces", Indexed.SERDE);
        this.indexedBy = context.store("indexedBy", AttributeSets.class);
        this.building = context.store("building", Building.class);
        this.offers = new SetStore(context, "offers");
        this.referrers = new SetStore(context, "referrers");
        this.answers = context.store("answers", Matches.SERDE);
        this.toldUpTo = context.store("toldUpTo", String.class);
        this.reevaluation = new Reevaluation(context, rulebook, List.of(reindexing()));
    }

    @Override
    public void process(Message<String, Note> message) {
        Note note = requireNonNull(message.value());
        if (note instanceof Note.Faces part) {
            StoreKey key = StoreKey.of(part.type(), part.uuid(), part.part());
            // Until something refers to the type, nothing is indexed, and there is no need to look.
            index(key, setsOf(part.type()).isEmpty() ? null : faces.get(key), part.faces());
        } else if (note instanceof Note.Offer offer) {
            offer(offer.route(), offer.uuid(), offer.stands());
        } else if (note instanceof Note.Ask ask) {
            if (!ask.stands()) {
                withdraw(ask);
            } else if (!startsIndex(ask)) {
                answer(ask);
            }
        }
    }

    /** The changes of a whole checkpoint are judged together, so a target that is replaced never looks gone. */
    @Override
    public void onDeferred(StoreKey lookup) {
        Matches before = answers.get(lookup);
        Matches now = matchesOf(lookup);
        if (before != null && !before.equals(now)) {
            answers.put(lookup, now);
            tell(lookup, null);
        }
    }

    @Override
    public boolean resume() {
        if (reevaluation.step()) {
            return true;
        }
        Building job = building.get(ONLY);
        if (job != null) {
            build(job);
            return true;
        }
        List<Store.Entry<String>> unfinished = toldUpTo.scan(KeyRange.all(), 1);
        unfinished.forEach(entry -> tell(entry.key(), entry.value()));
        return !unfinished.isEmpty();
    }

    private Reevaluation.Pass<Indexed> reindexing() {
        return new Reevaluation.Pass<>(faces, (key, indexed) -> index(key, indexed, indexed.faces()));
    }

    private void index(StoreKey key, @Nullable Indexed before, List<Row> rows) {
        String type = key.text(0);
        Set<String> lookups = new LinkedHashSet<>();
        // A type that has become spread is offered by its shards, and its faces here are on their way out.
        if (rulebook.rules().of(type).referencedBy().isEmpty()) {
            for (List<String> attributes : setsOf(type)) {
                rows.stream()
                        .map(row -> rulebook.lookupOf(type, attributes, row))
                        .filter(Objects::nonNull)
                        .forEach(lookup -> lookups.add(lookup.id()));
            }
        }
        Set<String> old = before == null ? Set.of() : new TreeSet<>(before.lookups());
        String member = key.text(1) + key.number(2);
        old.stream().filter(lookup -> !lookups.contains(lookup)).forEach(lookup -> offer(lookup, member, false));
        lookups.stream().filter(lookup -> !old.contains(lookup)).forEach(lookup -> offer(lookup, member, true));
        if (rows.isEmpty()) {
            faces.delete(key);
        } else {
            faces.put(key, new Indexed(rows, lookups));
        }
    }

    private void offer(String lookup, String member, boolean stands) {
        StoreKey key = StoreKey.of(lookup);
        var unused = stands ? offers.add(key, member) : offers.remove(key, member);
        context.defer(key);
    }

    private boolean startsIndex(Note.Ask ask) {
        String type = ask.lookup().wholeType();
        if (type == null || setsOf(type).contains(ask.attributes())) {
            return false;
        }
        setsOf(type).add(ask.attributes());
        indexedBy.put(StoreKey.of(type), new AttributeSets(setsOf(type)));
        building.put(ONLY, new Building(ask, null));
        context.resumeLater();
        return true;
    }

    private void build(Building job) {
        StoreKey last = reindexing().run(KeyRange.prefix(job.ask().route()).after(Reevaluation.decode(job.cursor())));
        if (last == null) {
            building.delete(ONLY);
            answer(job.ask());
        } else {
            building.put(ONLY, new Building(job.ask(), Reevaluation.encode(last)));
        }
    }

    private void answer(Note.Ask ask) {
        StoreKey lookup = StoreKey.of(ask.lookup().id());
        referrers.add(lookup, ask.uuid());
        Matches matches = answers.get(lookup);
        if (matches == null) {
            matches = matchesOf(lookup);
            answers.put(lookup, matches);
        }
        context.emit(ask.uuid(), new Note.Answer(ask.uuid(), ask.lookup().id(), matches.uuids()));
    }

    private void withdraw(Note.Ask ask) {
        StoreKey lookup = StoreKey.of(ask.lookup().id());
        if (referrers.remove(lookup, ask.uuid()) == 0) {
            answers.delete(lookup);
        }
        context.emit(ask.uuid(), new Note.Answer(ask.uuid(), ask.lookup().id(), null));
    }

    private void tell(StoreKey lookup, @Nullable String after) {
        List<String> page =
                referrers.membersAfter(lookup, after).limit(TOLD_IN_ONE_STEP).toList();
        Matches matches = answers.get(lookup);
        page.forEach(uuid -> context.emit(
                uuid,
                new Note.Answer(uuid, lookup.text(0), requireNonNull(matches).uuids())));
        if (page.size() == TOLD_IN_ONE_STEP) {
            toldUpTo.put(lookup, page.get(page.size() - 1));
            context.resumeLater();
        } else if (toldUpTo.contains(lookup)) {
            toldUpTo.delete(lookup);
        }
    }

    /** None, one, or two blanks: which entities make a lookup ambiguous is no news to anyone. */
    private Matches matchesOf(StoreKey lookup) {
        List<String> uuids = offers.members(lookup)
                .map(member -> member.substring(0, UUID_LENGTH))
                .distinct()
                .limit(2)
                .toList();
        return new Matches(uuids.size() < 2 ? uuids : List.of("", ""));
    }

    private List<List<String>> setsOf(String type) {
        return knownSets.computeIfAbsent(type, missing -> {
            AttributeSets stored = indexedBy.get(StoreKey.of(type));
            return new ArrayList<>(stored == null ? List.of() : stored.sets());
        });
    }
}
