package org.elkhorn.owlapi;

import static org.elkhorn.owlapi.Fixture.*;
import static org.junit.jupiter.api.Assertions.*;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.*;

/** Progress, and the ways to stop. */
@Timeout(300)
class ControlTest {
  private static final OWLOntology LARGE = large();

  private static final class Monitor implements ReasonerProgressMonitor {
    private static final long serialVersionUID = 1;

    final transient List<String> events = new ArrayList<>();
    transient Runnable atWork = () -> {};

    @Override
    public void reasonerTaskStarted(String name) {
      events.add(name);
    }

    @Override
    public void reasonerTaskStopped() {
      events.add("stopped");
    }

    @Override
    public void reasonerTaskProgressChanged(int done, int total) {
      assertTrue(done <= total);
    }

    @Override
    public void reasonerTaskBusy() {
      atWork.run();
    }
  }

  private static int openSessions() {
    return Integer.parseInt(NativeLibrary.send(0, "sessions").text());
  }

  private static void assertClassifies(OWLReasoner reasoner) {
    assertEquals("D1", all(reasoner.getSuperClasses(named("D0"), true)));
  }

  @Test
  void anInterruptStopsOnlyTheCallThatIsRunning() {
    Monitor monitor = new Monitor();
    OWLReasoner reasoner = REASONERS.createReasoner(LARGE, new SimpleConfiguration(monitor));
    monitor.atWork = reasoner::interrupt;
    assertThrows(
        ReasonerInterruptedException.class,
        () -> reasoner.precomputeInferences(InferenceType.values()));
    assertEquals(List.of(ReasonerProgressMonitor.CLASSIFYING, "stopped"), monitor.events);
    monitor.atWork = () -> {};
    reasoner.interrupt();
    assertClassifies(reasoner);
  }

  @Test
  void soDoesTheInterruptOfAThread() {
    OWLReasoner reasoner = REASONERS.createReasoner(LARGE);
    Thread.currentThread().interrupt();
    assertThrows(
        ReasonerInterruptedException.class, () -> reasoner.getSuperClasses(named("D0"), true));
    assertTrue(Thread.interrupted());
    assertClassifies(reasoner);
  }

  @Test
  void aCallEndsAtItsTimeOut() {
    OWLReasoner reasoner = REASONERS.createReasoner(LARGE, new SimpleConfiguration(1));
    assertThrows(
        TimeOutException.class, () -> reasoner.precomputeInferences(InferenceType.values()));
  }

  @Test
  void aCallerNeedNotWaitForAJobThatCannotBeStopped() {
    Session session = new Session(new ElkhornConfiguration(), List.of());
    CompletableFuture<Void> stuck = new CompletableFuture<>();
    assertThrows(
        TimeOutException.class,
        () ->
            session.run(
                stuck::join,
                () -> {
                  throw new TimeOutException();
                }));
    stuck.complete(null);
    assertTrue(session.run(() -> session.send("prepare", "CLASSES"), () -> {}).isTrue());
    session.close();
  }

  @Test
  void disposeMayComeAtAnyMoment() throws InterruptedException {
    Random random = new Random(1);
    for (int round = 0; round < 12; round++) {
      OWLReasoner reasoner = REASONERS.createReasoner(LARGE);
      CountDownLatch started = new CountDownLatch(1);
      CompletableFuture<Void> asking =
          CompletableFuture.runAsync(
              () -> {
                started.countDown();
                while (true) {
                  assertClassifies(reasoner);
                  reasoner.getDisjointClasses(named("C1400"));
                }
              });
      started.await();
      Thread.sleep(random.nextInt(1 << round));
      reasoner.dispose();
      Throwable cause = assertThrows(CompletionException.class, asking::join).getCause();
      assertTrue(
          cause instanceof ReasonerInterruptedException || cause instanceof IllegalStateException,
          cause::toString);
      reasoner.dispose();
    }
  }

  @Test
  void aThousandReasonersLeaveNoSessionAndNoThread() throws InterruptedException {
    OWLOntology small = ontology("SubClassOf(:A :B)");
    int before = openSessions();
    for (int count = 0; count < 1000; count++) {
      OWLReasoner reasoner = REASONERS.createReasoner(small);
      assertEquals("B", all(reasoner.getSuperClasses(named("A"), true)));
      reasoner.dispose();
    }
    assertTrue(openSessions() <= before);
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if ("Elkhorn".equals(thread.getName())) {
        thread.join();
      }
    }
  }
}
