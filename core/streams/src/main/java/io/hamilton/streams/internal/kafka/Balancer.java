package io.hamilton.streams.internal.kafka;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.apache.kafka.common.TopicPartition;

/**
 * Shares partitions among the members of a group. The topics of a stage stay together, each stage is spread evenly, and
 * within that a partition stays where its state is.
 */
public final class Balancer {

    /** A member, the topics that it reads, and the partitions that it has state for. */
    public record Member(String id, Set<String> topics, Set<TopicPartition> preferred) {}

    private final Map<String, List<TopicPartition>> assigned = new LinkedHashMap<>();
    private final Map<String, Integer> load = new HashMap<>();

    private Balancer(List<Member> members) {
        members.forEach(member -> assigned.put(member.id(), new ArrayList<>()));
    }

    /** Returns each member's partitions, by its id. */
    public static Map<String, List<TopicPartition>> assign(
            List<List<String>> stages, ToIntFunction<String> partitionCount, List<Member> members) {
        // During an upgrade, others may read topics that this member's pipeline does not know.
        List<List<String>> all = new ArrayList<>(stages);
        members.stream()
                .flatMap(member -> member.topics().stream())
                .distinct()
                .sorted()
                .filter(topic -> stages.stream().noneMatch(stage -> stage.contains(topic)))
                .forEach(topic -> all.add(List.of(topic)));

        Balancer balancer = new Balancer(members);
        for (List<String> stage : all) {
            List<Member> able = members.stream()
                    .filter(member -> member.topics().containsAll(stage))
                    .toList();
            if (!able.isEmpty()) {
                balancer.spread(tasksOf(stage, partitionCount), able);
            }
        }
        return balancer.assigned;
    }

    private static List<List<TopicPartition>> tasksOf(List<String> stage, ToIntFunction<String> partitionCount) {
        List<List<TopicPartition>> tasks = new ArrayList<>();
        for (String topic : stage) {
            for (int partition = 0; partition < partitionCount.applyAsInt(topic); partition++) {
                if (partition == tasks.size()) {
                    tasks.add(new ArrayList<>());
                }
                tasks.get(partition).add(new TopicPartition(topic, partition));
            }
        }
        return tasks;
    }

    private void spread(List<List<TopicPartition>> tasks, List<Member> members) {
        // Where the tasks do not divide evenly, the least loaded get one more, and among those whoever has the state.
        List<Member> byNeed = new ArrayList<>(members);
        byNeed.sort(Comparator.<Member>comparingInt(member -> load.getOrDefault(member.id(), 0))
                .thenComparingLong(member ->
                        -tasks.stream().filter(task -> prefers(member, task)).count()));
        Map<Member, Integer> room = new LinkedHashMap<>();
        for (int i = 0; i < byNeed.size(); i++) {
            room.put(byNeed.get(i), tasks.size() / byNeed.size() + (i < tasks.size() % byNeed.size() ? 1 : 0));
        }
        List<List<TopicPartition>> left = new ArrayList<>(tasks);
        left.removeIf(task -> give(task, room, member -> prefers(member, task)));
        left.forEach(task -> give(task, room, member -> true));
    }

    private boolean give(List<TopicPartition> task, Map<Member, Integer> room, Predicate<Member> wanted) {
        for (var candidate : room.entrySet()) {
            if (candidate.getValue() > 0 && wanted.test(candidate.getKey())) {
                candidate.setValue(candidate.getValue() - 1);
                requireNonNull(assigned.get(candidate.getKey().id())).addAll(task);
                load.merge(candidate.getKey().id(), 1, Integer::sum);
                return true;
            }
        }
        return false;
    }

    private static boolean prefers(Member member, List<TopicPartition> task) {
        return member.preferred().contains(task.get(0));
    }
}
