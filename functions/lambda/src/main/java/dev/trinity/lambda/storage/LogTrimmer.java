package dev.trinity.lambda.storage;

import dev.trinity.lambda.storage.Calls.UnfinishedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.services.dynamodb.DynamoDbClient;
import software.amazon.awssdk.services.dynamodb.model.AttributeValue;
import software.amazon.awssdk.services.dynamodb.model.WriteRequest;

/**
 * Deletes the log items of one trim, slowly enough to leave room for commits.
 *
 * <p>A database lies on one DynamoDB partition, which takes 1,000 write units a second. Each KB of
 * an item costs two units to commit and one to delete. So deleting at a third of the limit keeps up
 * with any rate of commits that the partition could sustain, while it runs.
 */
final class LogTrimmer {
  private static final String DELETE = "DynamoDB BatchWriteItem";
  private static final int UNITS_PER_SECOND = 333;
  private static final int UNITS_PER_REQUEST = 100;
  private static final int KEYS_PER_REQUEST = 25;

  private final DynamoDbClient dynamo;
  private final String table;
  private final Calls calls;
  private final BooleanSupplier hasTime;
  private boolean started;

  /** When, by {@link System#nanoTime}, the units spent so far have been waited out. */
  private long nextRequestAt = System.nanoTime();

  LogTrimmer(DynamoDbClient dynamo, String table, Calls calls, BooleanSupplier hasTime) {
    this.dynamo = dynamo;
    this.table = table;
    this.calls = calls;
    this.hasTime = hasTime;
  }

  /**
   * Deletes rows in order, a few at a time. The first few of a trim go even if there is no time.
   *
   * @return false if time ran out before all were deleted
   */
  boolean delete(List<Map<String, AttributeValue>> rows) {
    for (int next = 0; next < rows.size(); ) {
      if (started && !hasTime.getAsBoolean()) {
        return false;
      }
      started = true;
      List<WriteRequest> requests = new ArrayList<>();
      int units = 0;
      while (next < rows.size()
          && requests.size() < KEYS_PER_REQUEST
          && units < UNITS_PER_REQUEST) {
        Map<String, AttributeValue> row = rows.get(next++);
        requests.add(
            WriteRequest.builder().deleteRequest(it -> it.key(CatalogRows.key(row))).build());
        units += CatalogRows.writeUnits(row);
      }
      deleteAll(requests, units);
    }
    return true;
  }

  /**
   * A throttled partition processes only some keys of a request, and not always the oldest. So this
   * finishes the request even when time is up, lest it leave a hole in the log.
   */
  private void deleteAll(List<WriteRequest> requests, int units) {
    for (List<WriteRequest> pending = requests; !pending.isEmpty(); ) {
      List<WriteRequest> sent = pending;
      Calls.sleep(nextRequestAt - System.nanoTime(), DELETE);
      long unitsSent = (long) units * sent.size() / requests.size();
      nextRequestAt = System.nanoTime() + TimeUnit.SECONDS.toNanos(unitsSent) / UNITS_PER_SECOND;
      pending = calls.make(Meter.CATALOG_WRITES, DELETE, limit -> deleteSome(sent, limit));
    }
  }

  /** Returns what DynamoDB did not process. An attempt fails only if that is everything. */
  private List<WriteRequest> deleteSome(
      List<WriteRequest> requests, AwsRequestOverrideConfiguration limit) {
    List<WriteRequest> left =
        dynamo
            .batchWriteItem(
                write -> write.requestItems(Map.of(table, requests)).overrideConfiguration(limit))
            .unprocessedItems()
            .getOrDefault(table, List.of());
    if (left.size() == requests.size()) {
      throw new UnfinishedException("no key was processed");
    }
    return left;
  }
}
