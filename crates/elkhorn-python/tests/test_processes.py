"""Threads, signals and forks. A pipe that nobody writes to stands for a long call."""

import multiprocessing
import os
import re
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import elkhorn

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


def edges(path):
    return list(elkhorn.Reasoner(elkhorn.load(path)).classify().edges())


def in_child(work):
    """What `work` gives or raises after a fork."""
    context = multiprocessing.get_context("fork")
    queue = context.Queue()

    def report():
        try:
            queue.put(work())
        except elkhorn.Error as error:
            queue.put(str(error))

    child = context.Process(target=report, daemon=True)
    child.start()
    return queue.get(timeout=60)


@pytest.fixture
def pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe.ofn")
    return tmp_path / "pipe.ofn"


def test_a_forked_child_goes_on_with_its_parents_objects(heart):
    reasoner = elkhorn.Reasoner(heart)
    reasoner.classify()

    def work():
        heart.add("Heart SubClassOf Tissue")
        return reasoner.check().unsatisfiable_classes, str(elkhorn.diff(heart, heart.relax()))

    assert in_child(work) == work()


def test_a_spawned_pool(examples):
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        loaded = pool.map_async(elkhorn.load, [examples / "missing.ofn"])
        with pytest.raises(elkhorn.InputError, match="missing.ofn"):
            loaded.get(timeout=60)


def test_threads_share_a_reasoner(heart):
    reasoner = elkhorn.Reasoner(heart)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda _: tuple(reasoner.subclasses("'has site' some Heart")), range(40)))
    assert len(set(answers)) == 1 and len(answers[0]) == 4


def test_progress_is_shown_and_cleared(heart, capsys):
    elkhorn.Reasoner(heart, progress=True).classify()
    shown = capsys.readouterr().err
    assert re.search(r"####\] (\d+)/\1\b", shown) and shown.endswith("\r")


def test_a_fork_during_a_call_fails_clearly(pipe, examples):
    with ThreadPoolExecutor(1) as pool:
        loading = pool.submit(elkhorn.load, pipe)
        # This returns once the call has opened the pipe. That we get here shows that it has released the GIL.
        with pipe.open("w") as writer:
            assert "forked while Elkhorn was at work" in in_child(lambda: edges(examples / "heart.ofn"))
            writer.write("Ontology(SubClassOf(<urn:a> <urn:b>))")
        assert len(loading.result()) == 1


def test_ctrl_c_and_a_timeout_end_a_call(pipe, examples):
    def work():
        # A shell starts a background job with this signal ignored.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            elkhorn.load(pipe, threads=3)
        with pytest.raises(elkhorn.LimitError):
            elkhorn.load(pipe, threads=3, timeout=0.1)
        return edges(examples / "heart.ofn")

    assert in_child(work) == edges(examples / "heart.ofn")
