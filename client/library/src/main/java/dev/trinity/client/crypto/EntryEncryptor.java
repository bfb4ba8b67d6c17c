package dev.trinity.client.crypto;

import dev.trinity.shve.OrderTokens;
import dev.trinity.shve.Salt;
import dev.trinity.shve.TermSums;
import dev.trinity.shve.TokenTree;
import dev.trinity.wire.VerifyToken;
import java.util.List;

/**
 * SHVE.Enc: turns terms, and the blocks that hold their records, into one batch's entries and
 * verify tokens. Without a term's order token for this batch, its entry and its token cannot be
 * told from random bytes. Thread-safe.
 *
 * <pre>
 * salt  = H(order token, batch nonce)
 * entry = (the salt's fingerprint, message XOR the salt's pad)
 * </pre>
 *
 * The message is a block's number if one block holds all of the term's records. Otherwise it is the
 * place in the heap of the term's verify token, which is encrypted under the salt too.
 *
 * @param tree the batch's one leaf
 */
public record EntryEncryptor(Keyring keys, BatchId batch, TokenTree tree) {
  /** Where the records of some terms are, by the term's index. */
  @FunctionalInterface
  public interface Postings {
    /**
     * Returns the numbers of the blocks that hold a term's records, rising. The next call may
     * change the array.
     */
    int[] blocks(int term);
  }

  /** Takes the entries. Their values are 32 bits wide, and the batch keeps the low ones. */
  public interface Sink {
    /** Takes the entry of a term whose message is a block's number. */
    void direct(int term, long fingerprint, int value);

    /**
     * Takes the entry of a term whose value will be {@code pad} XOR the place given to its heap
     * record.
     */
    void indirect(int term, long fingerprint, int pad, byte[] heapRecord);
  }

  /** Encrypts some terms. */
  public void encrypt(TermSums terms, Postings postings, Sink entries) {
    OrderTokens orderTokens = keys.shve().keyGen(terms).constrainTo(List.of(tree)).evaluate();
    Salt salt = new Salt();
    for (int term = 0; term < terms.count(); term++) {
      salt.derive(orderTokens, term, 0, batch.nonce());
      int[] blocks = postings.blocks(term);
      if (blocks.length == 1) {
        entries.direct(term, salt.fingerprint(), blocks[0] ^ salt.pad());
      } else {
        VerifyToken token =
            keys.authenticator()
                .verifyToken(batch, terms, term, VerifyToken.bitmapOf(blocks, blocks.length));
        entries.indirect(term, salt.fingerprint(), salt.pad(), salt.encrypt(token));
      }
    }
  }
}
