package dev.trinity.client.search;

import dev.trinity.client.batch.OpenBatch;
import dev.trinity.client.batch.Schema;
import dev.trinity.client.crypto.Keyring;
import dev.trinity.client.crypto.SearchToken;
import dev.trinity.shve.TermSums;
import dev.trinity.wire.BatchHead;
import dev.trinity.wire.CounterSet;
import dev.trinity.wire.Limits;
import dev.trinity.wire.SearchRequest;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * As much of a search as fits one request: some terms of a leg, in some of its batches.
 *
 * @param batches least counter first
 * @param idTerms as in {@link SearchPlan.Leg}, by index among these terms
 * @param intersects whether the leg's blocks must be named both by an id and by another term
 */
record Inquiry(
    Keyring keys, List<OpenBatch> batches, TermSums sums, BitSet idTerms, boolean intersects) {
  /** Cuts a leg into inquiries. */
  static List<Inquiry> of(SearchPlan.Leg leg) {
    List<Inquiry> inquiries = new ArrayList<>();
    int terms = leg.sums().count();
    for (int first = 0; first < terms; first += Limits.TERMS) {
      int end = Math.min(terms, first + Limits.TERMS);
      int most = SearchRequest.maxBatches(end - first);
      for (int from = 0; from < leg.batches().size(); from += most) {
        List<OpenBatch> batches =
            leg.batches().subList(from, Math.min(leg.batches().size(), from + most));
        inquiries.add(
            new Inquiry(
                leg.keys(),
                batches,
                leg.sums().slice(first, end),
                leg.idTerms().get(first, end),
                !leg.idTerms().isEmpty()));
      }
    }
    return inquiries;
  }

  /** Returns the inquiry with no term, which only confirms that a view is current. */
  static Inquiry nothing(Keyring keys) {
    return new Inquiry(keys, List.of(), keys.shve().sums(List.of()), new BitSet(0), false);
  }

  CounterSet counters() {
    return OpenBatch.counters(batches);
  }

  SearchToken token(Schema schema) {
    List<BatchHead> heads = new ArrayList<>(batches.size());
    for (OpenBatch batch : batches) {
      heads.add(batch.head());
    }
    return new SearchToken(keys.shve(), schema.forwardSecure(), sums, heads);
  }

  /** Returns what is left of this inquiry once the batches up to a counter are answered. */
  Inquiry after(long counter) {
    int first = batches.size();
    while (first > 0 && batches.get(first - 1).counter() > counter) {
      first--;
    }
    return new Inquiry(keys, batches.subList(first, batches.size()), sums, idTerms, intersects);
  }
}
