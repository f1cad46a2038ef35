package org.elkhorn.owlapi;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.semanticweb.owlapi.reasoner.ReasonerInternalException;
import org.semanticweb.owlapi.reasoner.ReasonerInterruptedException;

/**
 * Runs the jobs of one session in turn, on a thread that ends when it has none.
 *
 * <p>A caller can give up at any moment, even in a phase that cannot be stopped. The job then ends
 * by itself.
 */
final class Worker {
  /** Expressions nest, and the native code recurses on this thread too. */
  private static final long STACK_BYTES = 64 << 20;

  private static final long PULSE_MILLIS = 20;

  private final long session;
  private final ThreadPoolExecutor executor =
      new ThreadPoolExecutor(
          0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Worker::newThread);

  /** The job that a cancellation in the native session would meet. */
  private Job<?> running;

  Worker(long session) {
    this.session = session;
  }

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(null, work, "Elkhorn", STACK_BYTES);
    thread.setDaemon(true);
    return thread;
  }

  /** Waits for the result. {@code pulse} is run often meanwhile, and throws to give up. */
  <T> T run(Supplier<T> work, Runnable pulse) {
    Job<T> job = new Job<>(work);
    try {
      executor.execute(job);
      return await(job, pulse);
    } catch (RejectedExecutionException closed) {
      throw new ReasonerInterruptedException("The reasoner was disposed.", closed);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new ReasonerInterruptedException(interrupted);
    } catch (ExecutionException failed) {
      if (failed.getCause() instanceof RuntimeException) {
        throw (RuntimeException) failed.getCause();
      }
      throw new ReasonerInternalException(failed.getCause());
    } finally {
      abandon(job);
    }
  }

  private static <T> T await(Job<T> job, Runnable pulse)
      throws InterruptedException, ExecutionException {
    while (true) {
      try {
        return job.get(PULSE_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException notYet) {
        pulse.run();
      }
    }
  }

  private synchronized void abandon(Job<?> job) {
    if (job.cancel(false) && running == job && !executor.isShutdown()) {
      NativeLibrary.send(session, "cancel");
    }
  }

  /** Takes back the cancellation of an earlier job. */
  private synchronized void start(Job<?> job) {
    running = job;
    if (!executor.isShutdown()) {
      NativeLibrary.send(session, "resume");
    }
  }

  synchronized void close() {
    executor.shutdown();
    NativeLibrary.send(session, "close");
  }

  private final class Job<T> extends FutureTask<T> {
    Job(Supplier<T> work) {
      super(work::get);
    }

    @Override
    public void run() {
      start(this);
      super.run();
    }
  }
}
