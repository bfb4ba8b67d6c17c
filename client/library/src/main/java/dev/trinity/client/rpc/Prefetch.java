package dev.trinity.client.rpc;

import static java.util.Objects.requireNonNull;

import dev.trinity.error.TrinityException;
import dev.trinity.error.TrinityException.Kind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;

/**
 * The results of jobs, in order, with a few jobs running ahead on other threads. The caller runs
 * any job that has not started when it is wanted, so a lone job costs no hand-over and a busy
 * executor cannot stall it.
 */
public final class Prefetch<T> implements Iterator<T>, AutoCloseable {
  private final Iterator<Supplier<T>> jobs;
  private final Executor executor;
  private final int ahead;
  private final Deque<FutureTask<T>> started = new ArrayDeque<>();
  private boolean closed;

  Prefetch(Iterator<Supplier<T>> jobs, Executor executor, int ahead) {
    this.jobs = jobs;
    this.executor = executor;
    this.ahead = ahead;
  }

  /** Returns the error for an interrupted wait, and keeps the thread's interrupt flag set. */
  public static TrinityException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return Kind.UNAVAILABLE.because("The thread was interrupted. Try again.", cause);
  }

  @Override
  public boolean hasNext() {
    if (closed) {
      throw new IllegalStateException("The results are closed, or failed earlier.");
    }
    return !started.isEmpty() || jobs.hasNext();
  }

  @Override
  public T next() {
    if (!started.isEmpty()) {
      return awaitWhileOthersRun(started.remove());
    }
    Supplier<T> job = jobs.next();
    if (jobs.hasNext()) {
      return awaitWhileOthersRun(new FutureTask<>(job::get));
    }
    try {
      return job.get();
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  private T awaitWhileOthersRun(FutureTask<T> wanted) {
    while (started.size() < ahead && jobs.hasNext()) {
      FutureTask<T> later = new FutureTask<>(jobs.next()::get);
      started.add(later);
      try {
        executor.execute(later);
      } catch (RejectedExecutionException full) {
        break;
      }
    }
    wanted.run();
    try {
      return wanted.get();
    } catch (InterruptedException e) {
      close();
      throw interrupted(e);
    } catch (ExecutionException e) {
      close();
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) requireNonNull(e.getCause());
    }
  }

  @Override
  public void close() {
    closed = true;
    started.forEach(task -> task.cancel(false));
    started.clear();
  }
}
