package dev.trinity.client.rpc;

/** Counts what a search costs. Thread-safe. */
public final class CostMeter {
  private long terms;
  private long batches;
  private long requests;
  private long bytesSent;
  private long bytesReceived;
  private long blocksRead;
  private long blocksWithHits;
  private long recordsDropped;

  /** The counts at one moment. */
  public record Totals(
      long terms,
      long batches,
      long requests,
      long bytesSent,
      long bytesReceived,
      long blocksRead,
      long blocksWithHits,
      long recordsDropped) {}

  /** Notes the terms of one search, and the batches that each is looked up in. */
  public synchronized void asked(int termCount, int batchCount) {
    terms += termCount;
    batches = batchCount;
  }

  /** Notes one round trip. */
  public synchronized void exchanged(int sent, int received) {
    requests++;
    bytesSent += sent;
    bytesReceived += received;
  }

  /** Notes some opened blocks. */
  public synchronized void opened(int blocks, int withHits, int dropped) {
    blocksRead += blocks;
    blocksWithHits += withHits;
    recordsDropped += dropped;
  }

  /** Returns the counts as they stand now. */
  public synchronized Totals totals() {
    return new Totals(
        terms,
        batches,
        requests,
        bytesSent,
        bytesReceived,
        blocksRead,
        blocksWithHits,
        recordsDropped);
  }
}
