package dev.trinity.client.crypto;

import dev.trinity.shve.ConstrainedKeys;
import dev.trinity.shve.OrderTokens;
import dev.trinity.shve.ShveKey;
import dev.trinity.shve.TermKeys;
import dev.trinity.shve.TermSums;
import dev.trinity.shve.TokenTree;
import dev.trinity.wire.BatchHead;
import dev.trinity.wire.CounterSet;
import dev.trinity.wire.SearchRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The keys that the server is given for one search: the only place where a token is made.
 *
 * <p><b>Trinity-II</b> gives, for each term, the GGM nodes above the leaves of the batches asked,
 * and no other. A later batch is another leaf in format 1, and a leaf of another tree in format 2,
 * so no node here is above it: the token cannot open it. That is forward security.
 *
 * <p><b>Trinity-I</b> gives each term's key, which is the root of all its trees and opens every
 * batch.
 */
public final class SearchToken {
  private final int terms;
  private final byte[] sent;
  private final List<CounterSet> leaves = new ArrayList<>();
  private final Supplier<ConstrainedKeys> constrained;

  /**
   * Makes the token of some terms for some batches.
   *
   * @param batches only ones whose summary has been opened, which shows that they exist already
   */
  public SearchToken(ShveKey shve, boolean forwardSecure, TermSums sums, List<BatchHead> batches) {
    terms = sums.count();
    TermKeys keys = shve.keyGen(sums);
    List<TokenTree> trees = TokenTree.of(batches);
    if (forwardSecure) {
      ConstrainedKeys nodes = keys.constrainTo(trees);
      sent = nodes.forToken();
      trees.forEach(tree -> leaves.add(tree.leaves()));
      constrained = () -> nodes;
    } else {
      sent = keys.forToken();
      constrained = () -> keys.constrainTo(trees);
    }
  }

  /** Returns the request that carries this token. */
  public SearchRequest request(SearchRequest.Scope scope, int blockBudget, byte[] memo) {
    return new SearchRequest(scope, terms, sent, blockBudget, memo, leaves);
  }

  /**
   * Returns what an honest server derives from this token, so that the client can repeat its
   * lookups.
   */
  public OrderTokens orderTokens() {
    return constrained.get().evaluate();
  }

  @Override
  public String toString() {
    return "SearchToken[hidden]";
  }
}
