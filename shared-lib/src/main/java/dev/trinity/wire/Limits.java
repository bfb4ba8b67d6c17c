package dev.trinity.wire;

/** The bounds that keep every request within Lambda's 6 MB and API Gateway's 29 seconds. */
public final class Limits {
  /** The most bytes in a message, before base64. */
  public static final int MESSAGE_BYTES = 4_000_000;

  /** The most bytes of blocks, heap or summaries that one message carries. */
  public static final int PAGE_BYTES = 3 << 20;

  /** The most terms in a search. */
  public static final int TERMS = 256;

  /** The most terms times batches in one request. A larger search is split by counter. */
  public static final int PROBES = 8192;

  /** The most batches whose blocks one request asks for. */
  public static final int BATCHES_PER_READ = 1024;

  /** The most blocks that one reply carries. */
  public static final int BLOCKS_PER_READ = 4096;

  /** The most bytes in the sealed memo of an exported token. */
  public static final int MEMO_BYTES = 1 << 19;

  /** The most live batches in a database. */
  public static final int LIVE_BATCHES = 250_000;

  /** The most counters in one reservation. */
  public static final int RESERVATION = 64;

  /** The most batches in one commit. */
  public static final int BATCHES_PER_COMMIT = 4096;

  /** The most blocks in a batch. */
  public static final int BLOCKS = 1 << 16;

  /** The most bytes in a sealed block. */
  public static final int BLOCK_BYTES = 1 << 16;

  /** The most bytes in a sealed summary. */
  public static final int SUMMARY_BYTES = 1 << 17;

  /** The most bytes in a batch's heap. */
  public static final int HEAP_BYTES = 1 << 30;

  /** The most entries in one upload or block edit. */
  public static final int ENTRIES = 1 << 18;

  /** The most entries in a small batch. */
  public static final int SMALL_ENTRIES = 4096;

  /** The most bytes of blocks, and of heap, in a small batch. */
  public static final int SMALL_BYTES = 1 << 18;

  /** The most parts that hold a large batch's blocks, its heap or its filter. */
  public static final int PARTS = 1 << 14;

  /** The most edits of one batch. A delete that would pass it rewrites the batch instead. */
  public static final int EDITS_PER_BATCH = 16_384;

  /** The most buckets that one request asks for, and that one block's edit tags anew. */
  public static final int BUCKETS = 8192;

  /**
   * Over how many commits a server must be able to show that its head descends from a pinned one.
   */
  public static final int CHAIN_WINDOW = 1 << 16;

  /** The longest lease on compaction, in seconds. Its holder renews it while it works. */
  public static final int LEASE_SECONDS = 120;

  /** The longest time, in seconds, for which one request keeps a superseded state readable. */
  public static final int HOLD_SECONDS = 86_400;

  /** For how many minutes a superseded state stays readable, unless a service is set otherwise. */
  public static final int GRACE_MINUTES = 15;

  private Limits() {}
}
