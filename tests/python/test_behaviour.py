"""Columns, threads, processes, interrupts, errors, and the examples of the docs."""

import doctest
import inspect
import multiprocessing
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import lstrie

TOP = Path(__file__).parents[2]


def test_columns_are_shared_with_numpy_and_pandas_and_outlive_the_index(fasta):
    numpy, pandas = pytest.importorskip("numpy"), pytest.importorskip("pandas")
    with lstrie.Index(fasta) as index:
        columns = index.locate_batch(["GATTAC", "ACGTAC"])
        starts = [hit.start for each in ("GATTAC", "ACGTAC") for hit in index.locate(each)]
    frame = pandas.DataFrame(columns, copy=False)
    assert numpy.shares_memory(frame["start"].to_numpy(), numpy.asarray(columns["start"]))
    assert numpy.asarray(columns["start"]).ctypes.data == columns["start"].buffer_info()[0]
    assert frame["start"].tolist() == starts == list(pickle.loads(pickle.dumps(columns))["start"])


def test_a_large_answer_is_held_once(index):
    patterns = [index.fetch(0, 0, 12)] * 500_000
    tracemalloc.start()
    hits = index.locate_batch(patterns)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(hits["start"]) >= len(patterns)
    assert peak < 1.5 * sum(memoryview(column).nbytes for column in hits.values())


def test_failed_batches_do_not_wear_out_none(index):
    """Before Python 3.12, None has a count of references, and the process aborts at zero."""
    before = sys.getrefcount(None)
    for _ in range(1000):
        with pytest.raises(TypeError):
            index.locate_batch([1])
    assert sys.getrefcount(None) > before - 500


def test_no_thread_outlives_a_call_to_upset_a_fork(index):
    before = threading.active_count()
    for _ in range(200):
        index.count_batch(["ACGT"] * 10, threads=2)
        assert threading.active_count() == before


def test_use_after_closing_is_an_error(fasta):
    with lstrie.Index(fasta) as index:
        assert index.names
    for use in (lambda: index.locate("A"), lambda: index.names, lambda: index.count_batch([]),
                lambda: pickle.dumps(index), index.__enter__):
        with pytest.raises(ValueError, match="closed"):
            use()


def test_threads_share_an_index_even_while_it_is_closed(index):
    expected = index.locate("ACGTA", 1)
    shared = lstrie.Index(index.path)

    def search(number):
        if number == 60:
            shared.close()
        try:
            return shared.locate("ACGTA", 1) == expected
        except ValueError:
            return number > 50

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(search, range(100)))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_get_an_index_by_its_path(index, method):
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map(index.count, ["ACGT", "GGC"]) == [index.count("ACGT"), index.count("GGC")]
    with pytest.raises(TypeError, match="in memory"):
        pickle.dumps(lstrie.build_from_strings({"a": "ACGT"}))


@pytest.mark.parametrize("call", [
    "lstrie.build_from_strings([('a', text)] * 200, 'big.lsti')",
    "index.count_batch([text[:24]] * 10**6, 6, threads=2)",
    "index.smems_batch([text] * 10**5)",
    "index.amplicons('A', 'C', max_length=10**6)",
])
def test_ctrl_c_stops_a_long_call(call, tmp_path):
    script = f"""if True:
        import lstrie, random, resource
        resource.setrlimit(resource.RLIMIT_AS, (8 << 30, 8 << 30))
        text = ''.join(random.choices('ACGT', k=500000))
        index = lstrie.build_from_strings({{'a': text}})
        try:
            print(flush=True)
            {call}
        except KeyboardInterrupt:
            print(index.count(text[:50]))"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, cwd=tmp_path,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as child:
        child.stdout.readline()
        time.sleep(0.1)
        child.send_signal(signal.SIGINT)
        try:
            assert child.communicate(timeout=30)[0] == b"1\n"
        finally:
            child.kill()
    assert child.returncode == 0 and not list(tmp_path.iterdir())


def test_errors_are_pythons_own_with_the_librarys_message(index, fasta, tmp_path):
    with pytest.raises(FileNotFoundError, match="absent.fa"):
        lstrie.Index(tmp_path / "absent.fa")
    with pytest.raises(IsADirectoryError):
        lstrie.Index(tmp_path)
    with pytest.raises(MemoryError, match="budget"):
        lstrie.build(fasta, memory=1000)
    with pytest.raises(ValueError, match="an input too"):
        lstrie.build(fasta, fasta)
    with pytest.raises(ValueError, match="at most 32 mismatches"):
        index.locate_batch([], 2**32)
    with pytest.raises(ValueError, match="no sequence named 'three'"):
        index.fetch("three")
    with pytest.raises(TypeError, match="not one sequence"):
        index.count_batch("ACGT")
    with pytest.warns(UserWarning, match="repeats an earlier name"):
        lstrie.build_from_strings([("a", "ACGT"), ("a", "ACGT")])


ODD = [None, -1, 0, 2**31, 2**64 - 1, 2**70, 1.5, "", "a\0b", "\udcff", "é" * 40, b"\0\xff", [],
       [None], [("A",)], {"": ""}, object()]
KEYWORDS = ["strand", "pam", "enzyme", "exact_start", "exact_end", "sparse", "words", "memory",
            "alphabet"]


@pytest.mark.filterwarnings("ignore")
def test_no_argument_crashes(index, fasta, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    read = "ACGTTGCAACGTTGCAACGT"
    usual = {"path": fasta, "files": fasta, "indexes": [index.path], "sequences": {"a": read},
             "sequence": "two", "mismatches": 1, "k": 13, "max_length": 50,
             "pairs": [(read, read)],
             **dict.fromkeys(["pattern", "read", "query", "forward", "reverse"], read),
             **dict.fromkeys(["patterns", "reads", "queries"], [read])}
    calls = [getattr(index, name) for name, member in vars(lstrie.Index).items()
             if callable(member) and name[0] != "_" and name != "close"]
    refused = 0
    for call in [*calls, lstrie.Index, lstrie.build, lstrie.build_from_strings, lstrie.merge]:
        names = list(inspect.signature(call).parameters)
        sound = {name: usual[name] for name in names if name in usual}
        call(**sound)
        for name in names + KEYWORDS * ("options" in names):
            for value in ODD:
                try:
                    call(**{**sound, name: value})
                except (TypeError, ValueError, OSError, MemoryError, IndexError):
                    refused += 1
    assert refused > 1000


def test_the_examples_of_the_docs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data").symlink_to(TOP / "data")
    for page in "README.md", "docs/python.md":
        blocks = re.findall(r"```pycon\n(.*?)```", (TOP / page).read_text(), re.DOTALL)
        examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
        outcome = doctest.DocTestRunner().run(examples)
        assert outcome.attempted > 0 and outcome.failed == 0
    assert doctest.testmod(lstrie).failed == 0
