package io.hamilton.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The layouts of lists that older writers used, and that DuckDB cannot be made to write. */
class GroupsTest {
    private static Group message(String field) {
        return new SimpleGroup(MessageTypeParser.parseMessageType("message m { " + field + " }"));
    }

    @Test
    void aBareRepeatedFieldIsAList() {
        assertThat(Groups.rowOf(message("repeated int32 a;").append("a", 1).append("a", 2)))
                .hasToString("{\"a\":[1,2]}");
    }

    @Test
    void aRepeatedPrimitiveInAListIsItsElement() {
        Group row = message("optional group a (LIST) { repeated int32 n; }");
        row.addGroup("a").append("n", 1);
        assertThat(Groups.rowOf(row)).hasToString("{\"a\":[1]}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"array", "a_tuple"})
    void aRepeatedGroupOfAvroOrThriftIsItselfTheElement(String name) {
        Group row = message("optional group a (LIST) { repeated group " + name + " { required int32 n; } }");
        row.addGroup("a").addGroup(name).append("n", 1);
        assertThat(Groups.rowOf(row)).hasToString("{\"a\":[{\"n\":1}]}");
    }
}
