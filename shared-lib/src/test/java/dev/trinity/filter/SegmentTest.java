package dev.trinity.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.trinity.error.TrinityException;
import dev.trinity.error.TrinityException.Kind;
import dev.trinity.filter.Multiset.Entry;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SegmentTest {
  @Property(tries = 80, seed = "4")
  void pagesReadAloneMatchTheModelAndRoundTrip(@ForAll long seed) {
    Random random = new Random(seed);
    int count = random.nextInt(1 << random.nextInt(13));
    double load = new double[] {0.2, 0.9, 1}[random.nextInt(3)];
    int r = random.nextBoolean() ? random.nextInt(3) : random.nextInt(20, 34);
    int valueBits = random.nextBoolean() ? 31 : random.nextInt(1, 32);
    Multiset model = new Multiset();
    Segment segment = build(model, random, count, r, valueBits, load);

    int q = segment.layout().quotientBits();
    assertThat((double) count).isLessThanOrEqualTo(load * (1 << q));
    assertThat(q == 0 || count > load * (1 << (q - 1))).isTrue();
    model.check(segment, random);
    Segment again = Segment.of(segment.toFilter(load));
    assertThat(again.layout()).isEqualTo(segment.layout());
    assertThat(again.pages()).isEqualTo(segment.pages());
  }

  @Property(tries = 80, seed = "7")
  void aSegmentWithoutSomeEntriesIsTheFilterThatTheyWereDeletedFrom(@ForAll long seed) {
    Random random = new Random(seed);
    Multiset model = new Multiset();
    int valueBits = random.nextInt(1, 4);
    Segment segment =
        build(model, random, 1 + random.nextInt(3000), random.nextInt(4), valueBits, 0.9);
    QuotientFilter filter = segment.toFilter(0.9);
    long[] fingerprints = new long[random.nextInt(2 * model.entries.size())];
    int[] values = new int[fingerprints.length];
    for (int i = 0; i < values.length; i++) {
      // Some are named twice, and some were never there.
      Entry entry =
          random.nextBoolean()
              ? model.entries.get(random.nextInt(model.entries.size()))
              : model.draw(random, valueBits);
      fingerprints[i] = entry.fingerprint();
      values[i] = entry.value();
      filter.delete(entry.fingerprint(), entry.value());
    }

    Segment less = segment.without(fingerprints, values);
    assertThat(less.layout()).isEqualTo(Segment.of(filter).layout());
    assertThat(less.pages()).isEqualTo(Segment.of(filter).pages());
  }

  @Property(tries = 30, seed = "5")
  void aGrownFilterWithSlotsWiderThanAWordBecomesASegment(@ForAll long seed) {
    Random random = new Random(seed);
    QuotientFilter filter = new QuotientFilter(0, 48, 31, 0.9);
    Multiset model = new Multiset();
    for (int left = random.nextInt(1 << random.nextInt(12)); left > 0; left--) {
      Entry entry = model.draw(random, 31);
      filter.insert(entry.fingerprint(), entry.value());
      model.entries.add(entry);
    }
    model.check(Segment.of(filter), random);
  }

  @Property(tries = 300, seed = "6")
  void garbageGivesAnAnswerOrIsCalledDamaged(@ForAll long seed) {
    Random random = new Random(seed);
    Segment segment = build(new Multiset(), random, random.nextInt(460), 3, 9, 0.9);
    byte[] page = segment.pages();
    int style = random.nextInt(4);
    for (int i = 0; i < page.length; i++) {
      switch (style) {
        case 0 -> page[i] = (byte) random.nextInt();
        case 1 -> page[i] = (byte) (random.nextInt(40) == 0 ? random.nextInt() : -1);
        case 2 -> page[i] |= (byte) random.nextInt();
        default -> page[i] ^= (byte) (random.nextInt(40) == 0 ? 1 << random.nextInt(8) : 0);
      }
    }
    for (int i = 0; i <= 30; i++) {
      Throwable thrown =
          i == 0
              ? catchThrowable(() -> segment.toFilter(0.9).insert(0, 0))
              : catchThrowable(() -> segment.layout().lookup(page, random.nextLong(), value -> {}));
      if (thrown != null) {
        assertDamaged(thrown);
      }
    }
  }

  /** Homes 1, 3 and 3 of four. The bytes were worked out by hand from the drawing. */
  @Example
  void theStoredFormatIsFixed() {
    long[] fingerprints = {0b01_1010L << 58, 0b11_0001L << 58, 0b11_0111L << 58};
    Segment segment = Segment.build(fingerprints, new int[] {5, 2, 15}, 2, 4, 4);
    assertThat(segment.layout()).isEqualTo(new SegmentLayout(2, 4, 4, 3, 1));
    assertThat(HexFormat.of().formatHex(segment.pages()))
        .isEqualTo(
            "005a0021f7000000" + "0a00000000000000" + "1000000000000000" + "1000000000000000");
  }

  @Example
  void impossibleMetadataAndShortPagesAreDamaged() {
    int[][] layouts = {
      {-1, 4, 4, 0, 0}, {29, 4, 4, 0, 0}, {9, 40, 4, 0, 0}, {9, -1, 4, 0, 0}, {9, 4, 0, 0, 0},
      {9, 4, 32, 0, 0}, {9, 4, 4, -1, 0}, {9, 4, 4, 513, 0}, {9, 4, 4, 5, -1}, {9, 4, 4, 5, 6},
      {28, 20, 31, 0, 0}, {20, 4, 4, 9000, 5000}
    };
    for (int[] f : layouts) {
      assertDamaged(catchThrowable(() -> new SegmentLayout(f[0], f[1], f[2], f[3], f[4])));
    }
    SegmentLayout layout = new SegmentLayout(9, 4, 4, 1, 0);
    byte[] cut = new byte[layout.pageBytes() - 1];
    assertDamaged(catchThrowable(() -> layout.lookup(cut, 0, value -> {})));
    assertDamaged(catchThrowable(() -> new Segment(layout, cut)));
    assertDamaged(
        catchThrowable(() -> new Segment(layout, new byte[layout.pageBytes()]).toFilter(0.9)));
  }

  @Example
  void refusesEntriesThatItCannotStore() {
    assertThatThrownBy(() -> Segment.build(new long[] {-1, 1}, new int[2], 2, 8, 8))
        .hasMessageContaining("sorted");
    assertThatThrownBy(() -> Segment.build(new long[1], new int[] {256}, 1, 8, 8))
        .hasMessageContaining("8 bits");
    assertThatThrownBy(() -> Segment.build(new long[2], new int[1], 2, 8, 8))
        .hasMessageContaining("each fingerprint");
    assertThatThrownBy(() -> Segment.build(new long[9000], new int[9000], 14, 8, 8))
        .hasMessageContaining("pseudorandom");
  }

  private static void assertDamaged(Throwable thrown) {
    assertThat(thrown)
        .isInstanceOfSatisfying(
            TrinityException.class, e -> assertThat(e.kind()).isEqualTo(Kind.DAMAGED));
  }

  private static Segment build(
      Multiset model, Random random, int count, int r, int valueBits, double load) {
    for (int i = 0; i < count; i++) {
      model.entries.add(model.draw(random, valueBits));
    }
    model.entries.sort((a, b) -> Long.compareUnsigned(a.fingerprint(), b.fingerprint()));
    long[] fingerprints = new long[count + 3];
    int[] values = new int[count + 3];
    for (int i = 0; i < count; i++) {
      fingerprints[i] = model.entries.get(i).fingerprint();
      values[i] = model.entries.get(i).value();
    }
    return Segment.build(
        Arrays.copyOf(fingerprints, count),
        Arrays.copyOf(values, count),
        SegmentLayout.quotientBitsFor(count, load),
        r,
        valueBits);
  }
}
