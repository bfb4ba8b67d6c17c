package dev.trinity.client.crypto;

import dev.trinity.shve.ShveKey;
import dev.trinity.shve.TermSums;
import dev.trinity.wire.Bucket;
import dev.trinity.wire.HeapPage;
import dev.trinity.wire.VerifyToken;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.SecretKey;

/**
 * The MACs that let a client believe a search's result: HMAC-SHA-256 cut to 128 bits, under one key
 * for each kind. The server never has these keys, so it can repeat what a key holder vouched for
 * but can neither change it nor move it to another batch, term, bucket, page or edit. Thread-safe.
 */
public final class Authenticator {
  private final ThreadLocal<Mac> tokens;
  private final ThreadLocal<Mac> buckets;
  private final ThreadLocal<Mac> pages;

  Authenticator(SecretKey tokenKey, SecretKey bucketKey, SecretKey pageKey) {
    tokens = ThreadLocal.withInitial(() -> ShveKey.hmac(tokenKey));
    buckets = ThreadLocal.withInitial(() -> ShveKey.hmac(bucketKey));
    pages = ThreadLocal.withInitial(() -> ShveKey.hmac(pageKey));
  }

  /** Vouches that a bitmap names every block of a batch that holds a record of one term. */
  public VerifyToken verifyToken(BatchId batch, TermSums sums, int term, byte[] bitmap) {
    ByteBuffer input =
        batch.putIn(ByteBuffer.allocate(BatchId.BYTES + TermSums.BYTES + bitmap.length));
    sums.appendTo(input, term);
    return new VerifyToken(
        bitmap,
        Arrays.copyOf(tokens.get().doFinal(input.put(bitmap).array()), VerifyToken.MAC_BYTES));
  }

  /** Returns whether a verify token is that of this term in this batch. */
  public boolean accepts(BatchId batch, TermSums sums, int term, VerifyToken token) {
    return MessageDigest.isEqual(verifyToken(batch, sums, term, token.bitmap()).mac(), token.mac());
  }

  /** Vouches that these are all the entries of a bucket after an edit. */
  public byte[] bucketTag(BatchId batch, int bucket, EditName edit, byte[] contents) {
    ByteBuffer place =
        batch.putIn(ByteBuffer.allocate(BatchId.BYTES + Integer.BYTES + edit.contextBytes()));
    Mac mac = buckets.get();
    mac.update(edit.putIn(place.putInt(bucket)).array());
    return ByteBuffer.allocate(Bucket.TAG_BYTES)
        .putShort((short) edit.number())
        .put(mac.doFinal(contents), 0, Bucket.MAC_BYTES)
        .array();
  }

  /** Returns whether a bucket is the one with this number, as this edit left it. */
  public boolean accepts(BatchId batch, int number, EditName edit, Bucket bucket) {
    return MessageDigest.isEqual(bucketTag(batch, number, edit, bucket.entries()), bucket.tag());
  }

  /** Vouches that a stretch of an array is one page of a batch's heap. */
  public byte[] pageMac(BatchId batch, int page, byte[] bytes, int from, int length) {
    Mac mac = pages.get();
    mac.update(
        batch.putIn(ByteBuffer.allocate(BatchId.BYTES + Integer.BYTES)).putInt(page).array());
    mac.update(bytes, from, length);
    return Arrays.copyOf(mac.doFinal(), HeapPage.MAC_BYTES);
  }

  /** Returns whether a page is the one that it claims to be. */
  public boolean accepts(BatchId batch, HeapPage page) {
    return MessageDigest.isEqual(
        pageMac(batch, page.index(), page.bytes(), 0, page.bytes().length), page.mac());
  }
}
