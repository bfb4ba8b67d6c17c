package dev.trinity.shve;

import dev.trinity.cprf.Cprf;
import dev.trinity.error.TrinityException;
import dev.trinity.error.TrinityException.Kind;
import dev.trinity.wire.CounterSet;
import dev.trinity.wire.Limits;
import dev.trinity.wire.SearchRequest;
import java.util.ArrayList;
import java.util.List;

/**
 * Term keys constrained to some batches: for each term, the GGM nodes above exactly those batches'
 * leaves. They give no order token for any other batch, which is what makes Trinity-II forward
 * secure. Not thread-safe.
 */
public final class ConstrainedKeys {
  private final byte[] nodes;
  private final int terms;
  private final List<Cprf> functions;

  ConstrainedKeys(byte[] nodes, int terms, List<Cprf> functions) {
    this.nodes = nodes;
    this.terms = terms;
    this.functions = functions;
  }

  /** Returns the keys that a Trinity-II token holds for some batches. */
  public static ConstrainedKeys fromToken(SearchRequest token, CounterSet counters) {
    List<CounterSet> trees = token.leaves().isEmpty() ? List.of(counters) : token.leaves();
    long leaves = 0;
    for (CounterSet tree : trees) {
      leaves += Math.min(tree.size(), Limits.PROBES + 1);
    }
    if (leaves != counters.size()) {
      throw misfit();
    }
    List<Cprf> functions = new ArrayList<>(trees.size());
    int width = 0;
    for (CounterSet tree : trees) {
      // A node is below the root, so the root's nonce plays no further part.
      Cprf cprf = new Cprf(tree, null);
      functions.add(cprf);
      width += cprf.constrainedBytes();
    }
    if (token.keys().length != token.terms() * width) {
      throw misfit();
    }
    return new ConstrainedKeys(token.keys(), token.terms(), functions);
  }

  /** Returns the keys as a Trinity-II token holds them. */
  public byte[] forToken() {
    return nodes;
  }

  /** Returns each term's order token for each of the batches. */
  public OrderTokens evaluate() {
    int batches = 0;
    for (Cprf cprf : functions) {
      batches += cprf.leafCount();
    }
    if (nodes.length == terms * batches * Cprf.BYTES) {
      // There are as many nodes as leaves, so each node is a leaf already.
      return new OrderTokens(nodes, terms, batches);
    }
    byte[] tokens = new byte[terms * batches * Cprf.BYTES];
    for (int term = 0, from = 0, to = 0; term < terms; term++) {
      for (Cprf cprf : functions) {
        cprf.evaluate(nodes, from, tokens, to);
        from += cprf.constrainedBytes();
        to += cprf.leafCount() * Cprf.BYTES;
      }
    }
    return new OrderTokens(tokens, terms, batches);
  }

  static TrinityException misfit() {
    return Kind.BAD_INPUT.because(
        "The token's keys do not fit its terms and counters. Make it again for this database.");
  }

  @Override
  public String toString() {
    return "ConstrainedKeys[hidden]";
  }
}
