package io.hamilton.streams.internal.worker;

import static java.util.Objects.requireNonNull;

import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.internal.plan.Input;
import io.hamilton.streams.internal.plan.Node;
import io.hamilton.streams.internal.plan.Stage;
import io.hamilton.streams.internal.task.InputQueue;
import io.hamilton.streams.internal.task.Task;
import io.hamilton.streams.internal.task.Workbench;
import io.hamilton.streams.internal.time.TimeNeed;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The tasks of one thread. Those that it keeps through a rebalance keep their stores open. */
final class TaskSet {
    private final Workbench bench;
    private final Map<List<TopicPartition>, Task> tasks = new LinkedHashMap<>();
    private final Map<TopicPartition, InputQueue> queues = new HashMap<>();

    TaskSet(Workbench bench) {
        this.bench = bench;
    }

    Collection<Task> tasks() {
        return tasks.values();
    }

    @Nullable
    InputQueue queueOf(TopicPartition partition) {
        return queues.get(partition);
    }

    int queueCount() {
        return queues.size();
    }

    /** The partitions that this thread would rather have: those that it has, or else those it finds state for. */
    Set<TopicPartition> preferred() {
        if (!queues.isEmpty()) {
            return Set.copyOf(queues.keySet());
        }
        Set<TopicPartition> stored = new HashSet<>();
        for (Node node : bench.layout().pipeline().nodes()) {
            String store = node.needs().store();
            if (store != null) {
                node.inputs().stream()
                        .flatMap(input -> bench.layout().partitionsOf(input).stream())
                        .filter(partition -> bench.storage().holds(store, partition.partition()))
                        .forEach(stored::add);
            }
        }
        return stored;
    }

    /** Closes the tasks that have gone, and creates those that are new. None may be running. */
    void update(Collection<TopicPartition> assigned) {
        Map<List<TopicPartition>, Supplier<Task>> wanted = new LinkedHashMap<>();
        for (Stage stage : bench.layout().stages()) {
            for (int number :
                    assigned.stream().map(TopicPartition::partition).collect(Collectors.toCollection(TreeSet::new))) {
                List<Input> inputs = stage.inputs().stream()
                        .filter(input -> assigned.contains(new TopicPartition(input.name(), number)))
                        .toList();
                if (!inputs.isEmpty() && isWhole(stage, number, inputs)) {
                    wanted.put(
                            inputs.stream()
                                    .map(input -> new TopicPartition(input.name(), number))
                                    .toList(),
                            () -> new Task(bench, stage, number, inputs));
                }
            }
        }
        for (var gone : List.copyOf(tasks.keySet())) {
            if (!wanted.containsKey(gone)) {
                requireNonNull(tasks.remove(gone)).close();
            }
        }
        wanted.forEach((partitions, create) -> tasks.computeIfAbsent(partitions, missing -> create.get()));
        queues.clear();
        tasks.values().forEach(task -> task.queues().forEach(queue -> queues.put(queue.partition(), queue)));
    }

    /** A leader that does not know a new topic yet assigns a task in part. It rebalances again when it learns. */
    private boolean isWhole(Stage stage, int number, List<Input> assigned) {
        for (Input input : stage.inputs()) {
            int known = bench.layout().partitionsOf(input.name());
            if (number < known && !assigned.contains(input)) {
                return false;
            }
            if (number >= known
                    && assigned.contains(input)
                    && (stage.isStateful() || bench.layout().timeNeedOf(input.name()) == TimeNeed.PROMPTLY)) {
                throw new ConfigurationException("Cannot go on: topic '" + input.name() + "' had " + known
                        + " partition(s) and now has more, so keys have moved away from their state and their time");
            }
        }
        return true;
    }
}
