"""Every search gives the tool's rows, in the tool's order, one at a time and in a batch."""

import random

import pytest
from conftest import random_text, tool, write_fasta

import lstrie

SIGNS = {1: "+", -1: "-"}


def pieces(genome, count, length):
    draw = random.Random(length)
    text = (genome["one"] + genome["two"]).upper()
    starts = [draw.randrange(len(text) - length) for _ in range(count)]
    return [text[start:start + length] for start in starts]


def numbered(path, queries):
    return write_fasta(path / "queries.fa", dict(enumerate(queries)))


def as_bed(index, columns):
    fields = [columns[name] for name in "sequence start end query mismatches strand".split()]
    return [(index.names[at], *middle, SIGNS[sign]) for at, *middle, sign in zip(*fields)]


@pytest.mark.parametrize("length, options, flags", [
    (7, {}, ""),
    (31, {"max_hits": 3}, "--max-hits 3"),
    (12, {"mismatches": 2, "strand": "-", "exact_end": 3}, "-m 2 --strand - --exact-end 3"),
    (12, {"mismatches": 2, "exact_start": 4}, "-m 2 --exact-start 4"),
    (8, {"degenerate": True, "circular": True, "unmasked": True}, "-d -c --unmasked"),
    (14, {"mismatches": 4, "pam": ["NGG", "NAG"]}, "-m 4 --pam NGG,NAG"),
    (10, {"mismatches": 2, "pam": "TTTV", "pam_before": True}, "-m 2 --pam TTTV --pam-before"),
    (16, {"edits": 3}, "--edits 3"),
    (14, {"mismatches": 3, "gaps": 1, "pam": "NGG"}, "-m 3 --gaps 1 --pam NGG"),
])
def test_locate_and_count(index, genome, fasta, tmp_path, length, options, flags):
    patterns = pieces(genome, 60, length)
    expected = tool("locate", *flags.split(), fasta, numbered(tmp_path, patterns))
    assert expected
    assert expected == [
        (*hit[:3], number, *hit[3:])
        for number, pattern in enumerate(patterns) for hit in index.locate(pattern, **options)
    ]
    for threads in 1, 3:
        assert as_bed(index, index.locate_batch(patterns, threads=threads, **options)) == expected
    if "max_hits" not in options:
        counts = [sum(row[3] == number for row in expected) for number in range(len(patterns))]
        assert [index.count(pattern.encode(), **options) for pattern in patterns] == counts
        assert list(index.count_batch(iter(patterns), threads=2, **options)) == counts


def test_alignments(index, genome, fasta, tmp_path):
    patterns = [piece[:9] + piece[10:] for piece in pieces(genome, 30, 18)]
    _, *table = tool("locate", "--edits", 3, "--format", "alignment", fasta,
                     numbered(tmp_path, patterns))
    found = index.align_batch(patterns, edits=3, threads=2)
    assert table and table == [
        (*hit[:3], number, *hit[3:], pattern, site, *map(operations.count, "XDI"), cigar)
        for number, alignments in enumerate(found)
        for hit, pattern, site, operations, cigar in alignments
    ]
    assert index.align(patterns[0], 3, gaps=3) == found[0]
    counts = index.count_by_mismatches_batch(patterns, edits=3)
    assert [sum(counts[wrong]) for wrong in range(4)] == [
        sum(row[4] == wrong for row in table) for wrong in range(4)]
    with pytest.raises(ValueError, match="one or the other"):
        index.locate("ACGT", 1, edits=1)


def test_guides_by_mismatches(index, genome, fasta, tmp_path):
    guides = pieces(genome, 30, 12)
    hits = tool("locate", "-m", 3, "--pam", "NGG", fasta, numbered(tmp_path, guides))
    expected = [[sum(row[3:5] == (number, wrong) for row in hits) for wrong in range(4)]
                for number in range(len(guides))]
    assert [index.count_by_mismatches(guide, 3, pam="NGG") for guide in guides] == expected
    columns = index.count_by_mismatches_batch(guides, 3, pam="NGG", threads=2)
    assert list(map(list, zip(*columns.values()))) == expected


def test_amplicons(index, fasta, tmp_path):
    pairs = [(random_text(seed, 7), random_text(-seed - 100, 7)) for seed in range(21)]
    sheet = tmp_path / "pairs.csv"
    sheet.write_text("name,forward,reverse\n" + "".join(
        f"p{number},{forward},{reverse}\n" for number, (forward, reverse) in enumerate(pairs)))
    expected = tool("amplicon", "-m", 1, "--max-length", 300, fasta, sheet)
    found = [(number, product) for number, pair in enumerate(pairs)
             for product in index.amplicons(*pair, mismatches=1, max_length=300)]
    assert expected and expected == [
        (*product[:3], f"p{number}:{product.primers}".removesuffix(":both"), *product[3:5])
        for number, product in found
    ]
    columns = index.amplicons_batch(pairs, 1, max_length=300, threads=2)
    assert as_bed(index, columns) == [(*each[:3], number, *each[3:5]) for number, each in found]


@pytest.mark.parametrize("call, options, flags", [
    ("smems", {}, "smem"),
    ("smems", {"min_length": 14, "max_count": 100, "min_count": 2}, "smem -l 14 -w 100 -i 2"),
    ("mems", {"min_length": 15}, "mem -l 15"),
    ("mems", {"unique": "both", "strand": "+"}, "mem --unique both --strand +"),
    ("kmers", {"k": 21, "step": 9}, "kmers -k 21 --step 9"),
])
def test_seeds(index, genome, fasta, tmp_path, call, options, flags):
    reads = [read[:40] + "T" + read[41:] for read in pieces(genome, 300, 100)]
    paf = tool(*flags.split(), fasta, numbered(tmp_path, reads))
    expected = [(*row[:1], *row[2:4], *((None, -1, -1) if row[4] == "*" else (row[5], *row[7:9])),
                 row[4]) for row in paf]
    assert expected and expected == [
        (number, *seed[:2], *seed[3:])
        for number, read in enumerate(reads) for seed in getattr(index, call)(read, **options)
    ]
    columns = getattr(index, call + "_batch")(reads, threads=2, **options)
    fields = [columns[name] for name in ("query", "query_start", "query_end", "start", "end")]
    assert list(zip(*fields)) == [row[:3] + row[4:6] for row in expected]


def test_three_rounds_of_seeds():
    """The read is in the text once, and 25 bases around its middle are there twice."""
    read = random_text(5, 60)
    other = {base: "C" if base == "A" else "A" for base in "ACGT"}
    copy = other[read[19]] + read[20:45] + other[read[45]]
    index = lstrie.build_from_strings({"whole": read, "part": copy}, sparse=12)

    def places(seeds):
        return sorted((one.query_start, one.query_end, one.sequence, one.start) for one in seeds)

    rounds = index.seed_rounds(read)
    assert places(rounds.smems) == [(0, 60, "whole", 0)]
    assert places(rounds.reseeds) == [(20, 45, "part", 1), (20, 45, "whole", 20)]
    assert places(rounds.tiles) == [
        (0, 20, "whole", 0), (20, 40, "part", 1), (20, 40, "whole", 20), (40, 60, "whole", 40)]
    assert places(index.seed_rounds(read, tile_count=2).tiles) == [
        (0, 20, "whole", 0), (20, 46, "whole", 20)]
    assert index.seed_rounds(read, reseed_length=61).reseeds == []

    columns = index.seed_rounds_batch([read] * 300, threads=2)
    assert list(zip(columns["query"], columns["round"], columns["start"])) == [
        (query, number, seed.start)
        for query in range(300) for number, seeds in enumerate(rounds) for seed in seeds
    ]
    with pytest.raises(ValueError, match="at least 1"):
        index.seed_rounds(read, tile_count=0)


def test_names_lengths_and_slices(index, genome):
    assert index.names == tuple(genome) and len(index) == 3
    assert index.lengths == tuple(map(len, genome.values()))
    for start, end in (None, None), (28990, 29010), (-5, None), (9, 3), (10, 10**30):
        assert index.fetch("one", start, end) == index.fetch(0, start, end)
        assert index.fetch("one", start, end) == genome["one"][start:end]
    assert index.fetch("two", 0, 9, "-") == genome["two"][8::-1].translate(
        str.maketrans("ACGT", "TGCA"))


@pytest.mark.parametrize("options, flags", [
    ({}, ""),
    ({"sparse": 19, "threads": 2}, "--sparse 19"),
    ({"collection": 19}, "--collection 19"),
    ({"words": "codon", "left_to_right": True}, "--words codon"),
])
def test_every_way_of_building_writes_the_tools_file(genome, fasta, tmp_path, options, flags):
    tool("index", *flags.split(), "-o", tmp_path / "expected", fasta)
    lstrie.build([fasta], tmp_path / "files", **options).check()
    lstrie.build_from_strings(genome, tmp_path / "strings", **options)
    lstrie.merge([tmp_path / "files"], tmp_path / "merged")
    for name in "files", "strings", "merged":
        assert (tmp_path / name).read_bytes() == (tmp_path / "expected").read_bytes()
    assert lstrie.Index(fasta, **options).stats == lstrie.Index(tmp_path / "expected").stats


def test_proteins_and_given_starts():
    index = lstrie.build_from_strings([("p", "MAKIEAKLER")])
    assert [hit.start for hit in index.locate("LE", il=True)] == [3, 7]
    assert [hit.start for hit in index.locate("AK", enzyme="trypsin")] == [1]
    assert index.count("AK", enzyme="trypsin", one_cut=True) == 2
    words = lstrie.build_from_strings({"p": "MAKIEAKLER"}, starts=[[5]])
    assert words.stats.words == "given" and [hit.start for hit in words.locate("AK")] == [5]
