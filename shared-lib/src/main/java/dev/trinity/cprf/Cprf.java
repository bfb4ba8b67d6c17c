package dev.trinity.cprf;

import dev.trinity.wire.CounterSet;
import dev.trinity.wire.Nonce;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A GGM tree of fan-out 16, constrained to one set of counters. Not thread-safe.
 *
 * <p>A counter's path is its number of hexadecimal digits, then those digits, so small counters lie
 * near the root. Its leaf is its order token. The constrained key is the fewest nodes whose leaves
 * are exactly the set; it says nothing of any other leaf.
 *
 * <pre>
 * key ─ 1 ─ 5                  counter 0x5
 *     └ 2 ─ 1                  counters 0x10 to 0x1f, in one node
 *         └ 2 ─ 0              counter 0x20
 * </pre>
 */
public final class Cprf {
  /** The size of a key, a node and an order token. */
  public static final int BYTES = Hash.BYTES;

  private static final int FAN_OUT = 16;

  private final Hash child = new Hash(Hash.Use.CHILD);
  private final @Nullable Hash rootChild;
  private final List<Node> nodes = new ArrayList<>();

  /** The nodes from the key down to a leaf. */
  private final byte[] trail;

  private final int counters;

  /**
   * @param shared how many steps of the path it has in common with the node before
   * @param height how many levels lie below it
   */
  private record Node(byte[] path, int shared, int height) {}

  /**
   * Makes the function for a set of counters small enough to list.
   *
   * @param tree in format 2, the nonce that is hashed into the first step from the key, and so
   *     makes this tree independent of every other; null in format 1
   */
  public Cprf(CounterSet set, @Nullable Nonce tree) {
    rootChild = tree == null ? null : childOfRoot(tree);
    counters = Math.toIntExact(set.size());
    byte[] previous = {};
    int depth = 0;
    for (int run = 0; run < set.runs(); run++) {
      for (long counter = set.start(run); counter < set.end(run); ) {
        int fits = (Long.SIZE - 1 - Long.numberOfLeadingZeros(set.end(run) - counter)) / 4;
        int height = Math.min(fits, Long.numberOfTrailingZeros(counter) / 4);
        byte[] path = path(counter, height);
        nodes.add(new Node(path, Arrays.mismatch(path, previous), height));
        previous = path;
        depth = path.length + height;
        counter += 1L << (4 * height);
      }
    }
    trail = new byte[(depth + 1) * BYTES];
  }

  /** Returns the number of counters in the set. */
  public int leafCount() {
    return counters;
  }

  /** Returns the size of a constrained key. */
  public int constrainedBytes() {
    return nodes.size() * BYTES;
  }

  /** Writes, at {@code to}, the constrained form of the key at {@code from}. */
  public void constrain(byte[] key, int from, byte[] out, int to) {
    System.arraycopy(key, from, trail, 0, BYTES);
    for (int i = 0; i < nodes.size(); i++) {
      Node node = nodes.get(i);
      for (int step = node.shared; step < node.path.length; step++) {
        if (step == 0 && rootChild != null) {
          rootChild.suffix().put(2 * Long.BYTES, node.path[0]);
          rootChild.apply(trail, 0, trail, BYTES);
        } else {
          descend(step, node.path[step]);
        }
      }
      System.arraycopy(trail, node.path.length * BYTES, out, to + i * BYTES, BYTES);
    }
  }

  /**
   * Writes, at {@code to}, the order tokens of the constrained key at {@code from}, least counter
   * first.
   */
  public void evaluate(byte[] constrained, int from, byte[] tokens, int to) {
    for (int i = 0, at = to; i < nodes.size(); i++) {
      System.arraycopy(constrained, from + i * BYTES, trail, 0, BYTES);
      at = leaves(0, nodes.get(i).height, tokens, at);
    }
  }

  private int leaves(int level, int height, byte[] tokens, int to) {
    if (level == height) {
      System.arraycopy(trail, level * BYTES, tokens, to, BYTES);
      return to + BYTES;
    }
    int next = to;
    for (byte digit = 0; digit < FAN_OUT; digit++) {
      descend(level, digit);
      next = leaves(level + 1, height, tokens, next);
    }
    return next;
  }

  private void descend(int level, byte digit) {
    child.suffix().put(0, digit);
    child.apply(trail, level * BYTES, trail, (level + 1) * BYTES);
  }

  private static Hash childOfRoot(Nonce tree) {
    Hash hash = new Hash(Hash.Use.TREE);
    hash.suffix().putLong(0, tree.high()).putLong(Long.BYTES, tree.low());
    return hash;
  }

  private static byte[] path(long counter, int height) {
    int digits = (Long.SIZE - Long.numberOfLeadingZeros(counter) + 3) / 4;
    byte[] path = new byte[1 + digits - height];
    path[0] = (byte) digits;
    for (int i = 1; i < path.length; i++) {
      path[i] = (byte) ((counter >>> (4 * (digits - i))) & (FAN_OUT - 1));
    }
    return path;
  }
}
