package io.hamilton.sources.connect;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.source.Source;
import io.hamilton.testkit.SourceContract;
import java.util.List;

class ConnectSourceContractTest extends SourceContract<Row> {
    private final ListConnector.Origin origin = new ListConnector.Origin();

    @Override
    protected void provide(List<Row> rows) {
        rows.forEach(row -> origin.add(row.getLong("id") % 2 == 0 ? "even" : "odd", row));
    }

    @Override
    protected Source<?, Row> newSource() {
        return origin.source().property("tasks.max", 2).build();
    }
}
