package dev.trinity.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trinity.client.Fix;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.DoublePoint;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOUtils;

/**
 * The fastest plaintext index that we know: Lucene in process, merged to one mapped segment, with a
 * 3-D point field, a term for the id, and whole rows in doc values. Time is scaled as in SQLite.
 */
final class PlainLucene implements Contender {
  private static final String ID = "id";
  private static final String POINT = "point";
  private static final String ROW = "row";
  private static final int BUFFER_MEGABYTES = 256;

  private final Path folder;
  private final List<String> names;
  private final Directory directory;
  private final DirectoryReader reader;
  private final IndexSearcher searcher;

  PlainLucene(Path folder, List<String> names, List<Fix> records) {
    this.folder = folder;
    this.names = names;
    try {
      directory = new MMapDirectory(folder);
      IndexWriterConfig config = new IndexWriterConfig().setRAMBufferSizeMB(BUFFER_MEGABYTES);
      try (IndexWriter writer = new IndexWriter(directory, config)) {
        for (Fix record : records) {
          writer.addDocument(
              List.of(
                  new StringField(ID, record.id(), Field.Store.NO),
                  new DoublePoint(
                      POINT, record.lon(), record.lat(), PlainSqlite.axis(record.time())),
                  new BinaryDocValuesField(ROW, encode(record, names))));
        }
        writer.forceMerge(1);
      }
      reader = DirectoryReader.open(directory);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    searcher = new IndexSearcher(reader);
    searcher.setQueryCache(null);
  }

  @Override
  public String name() {
    return "Lucene";
  }

  @Override
  public Supplier<List<Fix>> search(Question question) {
    List<PlainRow> rows = new ArrayList<>();
    try {
      LeafReaderContext segment = reader.leaves().get(0);
      Scorer scorer =
          searcher.createWeight(query(question), ScoreMode.COMPLETE_NO_SCORES, 1).scorer(segment);
      DocIdSetIterator hits = scorer == null ? DocIdSetIterator.empty() : scorer.iterator();
      BinaryDocValues stored = segment.reader().getBinaryDocValues(ROW);
      while (hits.nextDoc() != DocIdSetIterator.NO_MORE_DOCS && stored.advanceExact(hits.docID())) {
        PlainRow row = decode(stored.binaryValue());
        // The index holds whole seconds.
        if (!row.time().isBefore(question.from()) && row.time().isBefore(question.to())) {
          rows.add(row);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return () -> rows.stream().map(row -> row.toFix(names)).toList();
  }

  @Override
  public long bytes() {
    return Scratch.bytes(folder);
  }

  @Override
  public void close() {
    try {
      IOUtils.close(reader, directory);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Scratch.delete(folder);
  }

  private static Query query(Question question) {
    return question.id() != null
        ? new TermQuery(new Term(ID, question.id()))
        : DoublePoint.newRangeQuery(
            POINT,
            new double[] {question.west(), question.south(), PlainSqlite.axis(question.from())},
            new double[] {question.east(), question.north(), PlainSqlite.axis(question.to())});
  }

  private static BytesRef encode(Fix record, List<String> names) throws IOException {
    ByteBuffersDataOutput out = new ByteBuffersDataOutput();
    out.writeString(record.id());
    out.writeLong(Double.doubleToLongBits(record.lat()));
    out.writeLong(Double.doubleToLongBits(record.lon()));
    Instant time = record.time();
    out.writeLong(time.getEpochSecond());
    out.writeVInt(time.getNano());
    for (String name : names) {
      String value = record.attributes().get(name);
      byte[] text = value == null ? new byte[0] : value.getBytes(UTF_8);
      out.writeVInt(value == null ? 0 : text.length + 1);
      out.writeBytes(text);
    }
    return new BytesRef(out.toArrayCopy());
  }

  private PlainRow decode(BytesRef bytes) throws IOException {
    ByteArrayDataInput in = new ByteArrayDataInput(bytes.bytes, bytes.offset, bytes.length);
    PlainRow row =
        new PlainRow(
            in.readString(),
            Double.longBitsToDouble(in.readLong()),
            Double.longBitsToDouble(in.readLong()),
            Instant.ofEpochSecond(in.readLong(), in.readVInt()),
            new String[names.size()]);
    for (int i = 0; i < names.size(); i++) {
      int length = in.readVInt() - 1;
      if (length >= 0) {
        row.values()[i] = new String(bytes.bytes, in.getPosition(), length, UTF_8);
        in.skipBytes(length);
      }
    }
    return row;
  }
}
