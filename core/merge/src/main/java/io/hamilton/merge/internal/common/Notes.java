package io.hamilton.merge.internal.common;

import static java.util.Objects.requireNonNullElse;

import io.hamilton.merge.internal.common.Note.Answer;
import io.hamilton.merge.internal.common.Note.Ask;
import io.hamilton.merge.internal.common.Note.Draft;
import io.hamilton.merge.internal.common.Note.Faces;
import io.hamilton.merge.internal.common.Note.Gone;
import io.hamilton.merge.internal.common.Note.Offer;
import io.hamilton.merge.internal.common.Note.Placed;
import io.hamilton.merge.model.RecordId;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.streams.error.HamiltonException;
import java.util.List;
import org.apache.kafka.common.serialization.Serde;

/** The stored form of the notes: a letter for the kind, and then the components in order. */
public final class Notes {
    public static final Serde<Note> SERDE = Packer.serde(Notes::write, Notes::read);
    public static final Serde<SourceRecord> RECORDS = Packer.serde(Packer::record, Unpacker::record);

    private Notes() {}

    public static void write(Packer out, Note note) {
        if (note instanceof Placed placed) {
            out.number('P').text(placed.route()).record(placed.record());
        } else if (note instanceof Draft draft) {
            writeContent(out.number('D'), draft)
                    .relationships(draft.relationships())
                    .text(draft.rules());
        } else if (note instanceof Faces faces) {
            out.number('F')
                    .text(faces.type())
                    .text(faces.uuid())
                    .number(faces.part())
                    .list(faces.faces(), Packer::row);
        } else if (note instanceof Answer answer) {
            out.number('A')
                    .text(answer.uuid())
                    .text(answer.lookup())
                    .flag(answer.matches() != null)
                    .texts(requireNonNullElse(answer.matches(), List.of()));
        } else if (note instanceof Ask ask) {
            ask.lookup()
                    .write(out.number('Q'))
                    .texts(ask.attributes())
                    .text(ask.uuid())
                    .flag(ask.stands());
        } else if (note instanceof Offer offer) {
            out.number('O').text(offer.route()).text(offer.uuid()).flag(offer.stands());
        } else {
            Gone gone = (Gone) note;
            out.number('G').text(gone.uuid()).text(gone.type()).optionalText(gone.mergedInto());
        }
    }

    /** All of a draft that shows in its entity as it is. */
    public static Packer writeContent(Packer out, Draft draft) {
        return out.text(draft.uuid())
                .text(draft.type())
                .row(draft.attributes())
                .list(
                        draft.sources(),
                        (same, source) -> same.text(source.name()).text(source.id()))
                .list(
                        draft.provenance().entrySet(),
                        (same, origin) -> same.text(origin.getKey()).text(origin.getValue()));
    }

    public static Note read(Unpacker in) {
        return switch (in.count()) {
            case 'P' -> new Placed(in.text(), in.record());
            case 'D' ->
                new Draft(
                        in.text(),
                        in.text(),
                        in.row(),
                        in.list(same -> new RecordId(same.text(), same.text())),
                        in.map(Unpacker::text),
                        in.relationships(),
                        in.text());
            case 'F' -> new Faces(in.text(), in.text(), in.count(), in.list(Unpacker::row));
            case 'A' -> new Answer(in.text(), in.text(), in.flag() ? in.texts() : null);
            case 'Q' -> new Ask(Lookup.read(in), in.texts(), in.text(), in.flag());
            case 'O' -> new Offer(in.text(), in.text(), in.flag());
            case 'G' -> new Gone(in.text(), in.text(), in.optionalText());
            default -> throw new HamiltonException("Cannot read what a newer release of the merge wrote");
        };
    }
}
