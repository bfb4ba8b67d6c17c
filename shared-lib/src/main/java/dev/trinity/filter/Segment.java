package dev.trinity.filter;

import static dev.trinity.filter.Slots.CONTINUATION;
import static dev.trinity.filter.Slots.OCCUPIED;

import dev.trinity.error.TrinityException.Kind;
import java.util.BitSet;

/**
 * A quotient filter as it is stored: pages of one size, end to end, each of which answers lookups
 * alone. {@link SegmentLayout} draws a page.
 *
 * <p>Fingerprints must be spread evenly over all 64-bit values. When a filter is split into
 * segments by leading bits, shift those bits out first.
 */
public record Segment(SegmentLayout layout, byte[] pages) {
  /** Checks that the pages are as long as the layout says. */
  public Segment {
    if (pages.length != layout.pageCount() * layout.pageBytes()) {
      throw Kind.DAMAGED.because(
          "A segment is not as long as its slot metadata says. Restore from a backup.");
    }
  }

  /**
   * Builds a segment.
   *
   * @param fingerprints in ascending unsigned order; they may repeat
   */
  public static Segment build(
      long[] fingerprints, int[] values, int quotientBits, int remainderBits, int valueBits) {
    int count = fingerprints.length;
    FilterShape shape = new FilterShape(quotientBits, remainderBits, valueBits);
    if (values.length != count || count > shape.homeSlots()) {
      throw Kind.BAD_INPUT.because("A segment needs a value and a slot for each fingerprint.");
    }
    SortedEntries entries = new SortedEntries(fingerprints, values, count);
    if (!entries.isSorted()) {
      throw Kind.BAD_INPUT.because("A segment's entries must be sorted by unsigned fingerprint.");
    }
    return paged(shape, entries);
  }

  /** Returns the segment with a filter's entries, q and r. */
  public static Segment of(QuotientFilter filter) {
    return paged(filter.shape(), filter.entries());
  }

  /** Returns a filter with this segment's entries, q and r, which expands past the given load. */
  public QuotientFilter toFilter(double maxLoad) {
    return new QuotientFilter(shape(), maxLoad, entries());
  }

  /**
   * Returns this segment less one copy of each of some entries, where it has one. That is what
   * deleting them from {@link #toFilter} gives, in half the passes over the slots.
   */
  public Segment without(long[] fingerprints, int[] values) {
    FilterShape shape = shape();
    SortedEntries entries = entries();
    BitSet gone = new BitSet(entries.count());
    for (int i = 0; i < fingerprints.length; i++) {
      long kept = shape.fingerprint(shape.home(fingerprints[i]), shape.remainder(fingerprints[i]));
      for (int at = entries.firstFrom(kept);
          at < entries.count() && entries.fingerprint(at) == kept;
          at++) {
        if (entries.value(at) == values[i] && !gone.get(at)) {
          gone.set(at);
          break;
        }
      }
    }
    return paged(shape, entries.withoutIndexes(gone::get));
  }

  private FilterShape shape() {
    return new FilterShape(layout.quotientBits(), layout.remainderBits(), layout.valueBits());
  }

  private SortedEntries entries() {
    FilterShape shape = shape();
    int homes = SegmentLayout.pageHomes(shape.quotientBits());
    int slots = layout.pageSlots();
    Slots page = new Slots(slots, shape);
    SortedEntries entries = new SortedEntries(layout.entries());
    for (int number = 0; number < layout.pageCount(); number++) {
      page.copyFrom(pages, number * layout.pageBytes());
      int slot = 0;
      for (int home = 0; home < homes; home++) {
        if (!page.is(OCCUPIED, home)) {
          continue;
        }
        slot = Math.max(slot, home);
        do {
          if (slot == slots || entries.count() == layout.entries()) {
            throw SegmentLayout.damagedPage();
          }
          entries.add(
              shape.fingerprint(number * homes + home, page.remainder(slot)), page.value(slot));
        } while (++slot < slots && page.is(CONTINUATION, slot));
      }
    }
    if (entries.count() != layout.entries() || !entries.isSorted()) {
      throw SegmentLayout.damagedPage();
    }
    return entries;
  }

  private static Segment paged(FilterShape shape, SortedEntries entries) {
    SegmentLayout layout = layoutOf(shape, entries);
    int homes = SegmentLayout.pageHomes(shape.quotientBits());
    byte[] pages = new byte[layout.pageCount() * layout.pageBytes()];
    Slots page = new Slots(layout.pageSlots(), shape);
    int next = 0;
    for (int number = 0; number < layout.pageCount(); number++) {
      next = fill(page, number * homes, homes, shape, entries, next);
      page.copyTo(pages, number * layout.pageBytes());
    }
    return new Segment(layout, pages);
  }

  /** Fills a page with the entries from {@code first} on, and returns the first that is left. */
  private static int fill(
      Slots page, int firstHome, int homes, FilterShape shape, SortedEntries entries, int first) {
    page.clear();
    int previousHome = -1;
    int next = first;
    for (int slot = 0; next < entries.count(); next++, slot++) {
      long fingerprint = entries.fingerprint(next);
      int home = shape.home(fingerprint) - firstHome;
      if (home >= homes) {
        break;
      }
      int value = entries.value(next);
      shape.checkValue(value);
      slot = Math.max(slot, home);
      page.set(OCCUPIED, home, true);
      page.put(slot, shape.remainder(fingerprint), value, home == previousHome, slot != home);
      previousHome = home;
    }
    return next;
  }

  private static SegmentLayout layoutOf(FilterShape shape, SortedEntries entries) {
    int homes = SegmentLayout.pageHomes(shape.quotientBits());
    int spill = 0;
    int pageEnd = 0;
    int end = 0;
    for (int i = 0; i < entries.count(); i++) {
      int home = shape.home(entries.fingerprint(i));
      if (home >= pageEnd) {
        spill = Math.max(spill, end - pageEnd);
        pageEnd = (home | (homes - 1)) + 1;
        end = home;
      }
      end = Math.max(end, home) + 1;
    }
    spill = Math.max(spill, end - pageEnd);
    if (spill > SegmentLayout.MAX_SPILL) {
      throw Kind.BAD_INPUT.because(
          "Too many fingerprints fall on one page of a segment. They must be pseudorandom.");
    }
    int fieldBits = shape.remainderBits() + shape.valueBits();
    if (SegmentLayout.bytes(shape.quotientBits(), fieldBits, spill) > SegmentLayout.MAX_BYTES) {
      throw Kind.BAD_INPUT.because("A segment holds at most 1 GiB. Split the filter further.");
    }
    return new SegmentLayout(
        shape.quotientBits(), shape.remainderBits(), shape.valueBits(), entries.count(), spill);
  }
}
