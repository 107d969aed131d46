"""Questions about whole genomes, against brute force."""

import pytest
from conftest import random_text, write_fasta

import lstrie


def turned(text):
    return text[::-1].translate(str.maketrans("ACGT", "TGCA"))


def starts(text, pattern, mismatches):
    return [
        start for start in range(len(text) - len(pattern) + 1)
        if "N" not in text[start:start + len(pattern)]
        and sum(map(str.__ne__, text[start:], pattern)) <= mismatches
    ]


def hits(texts, pattern, mismatches):
    both = (pattern, turned(pattern))
    return sum(len(starts(text, strand, mismatches)) for text in texts for strand in both)


def products(texts, pair):
    return sum(
        left + len(first) <= right
        for text in texts for first in pair for second in pair
        for left in starts(text, first, 0) for right in starts(text, turned(second), 0)
    )


@pytest.fixture(scope="module")
def strains():
    return {name: [random_text(name + part, 300) for part in "12"] for name in ("k12", "b", "w")}


@pytest.fixture(scope="module")
def labelled(strains, tmp_path_factory):
    folder = tmp_path_factory.mktemp("strains")
    files = [write_fasta(folder / f"{name}.fna", dict(zip("xy", texts)))
             for name, texts in strains.items()]
    return lstrie.build(files, label_files=True)


def test_labelled_files_are_genomes(labelled):
    assert labelled.names[:3] == ("k12#x", "k12#y", "b#x")
    assert labelled.genomes == ("k12", "b", "w")
    with pytest.raises(ValueError, match="both be labelled 'a'"):
        lstrie.build(["a.fa", "other/a.fq.gz"], label_files=True)


@pytest.mark.parametrize("mismatches", [0, 1])
def test_hits_are_counted_by_genome(labelled, strains, mismatches):
    patterns = [random_text(seed, 3 + seed % 6) for seed in range(20)]
    expected = {name: [hits(texts, pattern, mismatches) for pattern in patterns]
                for name, texts in strains.items()}
    found = labelled.count_by_genome_batch(patterns, mismatches, threads=2)
    assert {name: list(column) for name, column in found.items()} == expected
    assert labelled.count_by_genome(patterns[0], mismatches) == {
        name: counts[0] for name, counts in expected.items()}


def test_products_are_counted_by_genome(labelled, strains):
    pairs = [(random_text(seed, 4), random_text(-seed - 50, 3 + seed % 3)) for seed in range(9)]
    expected = {name: [products(texts, pair) for pair in pairs] for name, texts in strains.items()}
    found = labelled.amplicons_by_genome_batch(pairs)
    assert {name: list(column) for name, column in found.items()} == expected
    assert sum(expected["b"]) > 0
    assert labelled.amplicons_by_genome(*pairs[0])["w"] == expected["w"][0]


def by_position(track):
    runs = zip(*(track[name] for name in ("sequence", "start", "end", "count")))
    return {(number, at): count for number, start, end, count in runs for at in range(start, end)}


@pytest.mark.parametrize("mismatches", [0, 2])
def test_mappability_counts_the_hits_of_each_kmer(mismatches):
    texts = [random_text(1, 80, "AAATTC") + "N" + random_text(2, 40, "AT"), "ACG", "AT" * 20]
    index = lstrie.build_from_strings(dict(zip("abc", texts)))
    expected = {(number, at): hits(texts, text[at:at + 8], mismatches)
                for number, text in enumerate(texts) for at in starts(text, "A" * 8, 8)}
    assert by_position(index.mappability(8, mismatches, threads=2)) == expected
    part = index.mappability(8, mismatches, regions=[("c", 30, 99), (0, 3, 5)])
    places = [(0, 3), (0, 4), (2, 30), (2, 31), (2, 32)]
    assert by_position(part) == {place: expected[place] for place in places}
    assert by_position(index.mappability(8, regions=[])) == {}
    with pytest.raises(ValueError, match="up to 4 mismatches"):
        index.mappability(8, 5)
