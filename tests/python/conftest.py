"""Seeded sequences, their indexes, and the tool, whose output is what the tests expect."""

import random
import subprocess

import pytest

import lstrie


def random_text(seed, length, letters="ACGT"):
    return "".join(random.Random(seed).choices(letters, k=length))


def write_fasta(path, records):
    path.write_text("".join(f">{name}\n{letters}\n" for name, letters in records.items()))
    return path


def tool(*arguments):
    """The rows that the tool writes, with whole numbers as such."""
    done = subprocess.run(["lstrie", *map(str, arguments)], check=True, capture_output=True)
    rows = [line.split("\t") for line in done.stdout.decode().splitlines()]
    return [tuple(int(field) if field.isdigit() else field for field in row) for row in rows]


@pytest.fixture(scope="session")
def genome():
    unit = random_text(1, 300)
    return {
        "one": random_text(2, 20000) + unit * 30 + "NNNN" + random_text(3, 5000).lower(),
        "two": unit + random_text(4, 20000),
        "empty": "",
    }


@pytest.fixture(scope="session")
def fasta(genome, tmp_path_factory):
    return write_fasta(tmp_path_factory.mktemp("genome") / "genome.fa", genome)


@pytest.fixture(scope="session", params=[0, 12], ids=["full", "sparse"])
def index(request, fasta):
    return lstrie.build(fasta, f"{fasta}.{request.param}.lsti", sparse=request.param)
