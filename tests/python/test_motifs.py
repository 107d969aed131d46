"""Motifs against regular expressions, and primers with tails."""

import random
import re

import pytest

import lstrie


@pytest.mark.parametrize("options", [{}, {"sparse": 8}])
def test_motifs_equal_regular_expressions(options):
    text = "".join(random.Random(1).choices("CKHDE", k=300))
    index = lstrie.build_from_strings({"p": text}, alphabet="protein", **options)
    for motif, expression in [("C-x(2,4)-C-{K}.", "C.{2,4}C[^K]"), ("[DE]{2,3}H", "[DE]{2,3}H"),
                              ("<x(1,20)-H", "^.{1,20}H"), ("C-K(2)", "CKK")]:
        fits = re.compile(expression).fullmatch
        expected = [(start, end) for start in range(300) for end in range(start, 301)
                    if fits(text, start, end)]
        assert expected
        assert [(hit.start, hit.end) for hit in index.locate(motif, degenerate=True)] == expected
        assert index.count(motif, degenerate=True) == len(expected)


def test_a_motif_is_aligned_in_the_form_that_fits_or_refused():
    index = lstrie.build_from_strings({"d": "TTGAATTCAAGGATCCTTTT"})
    [found] = index.align("GAATTGN{1,3}GGATC", 1, degenerate=True)
    assert (found.pattern, found.site) == ("GAATTGNNGGATC", "GAATTCAAGGATC")
    with pytest.raises(ValueError, match="smaller number first"):
        index.count("AN{3,1}C", degenerate=True)
    with pytest.raises(ValueError, match="range or an anchor"):
        index.amplicons("GAN{1,2}T", "AAGG", degenerate=True)


def test_tails_need_not_bind():
    index = lstrie.build_from_strings({"d": "TTGAATTCAAGGATCCTTTT"})
    pair = ("CCCCGAATTCA", "ACGTAAGGATC")
    assert index.amplicons(*pair) == []
    assert [(found.start, found.end) for found in index.amplicons(*pair, anneal=7)] == [(2, 18)]


def test_a_damaged_index_is_not_reported_as_a_lack_of_memory(tmp_path):
    path = tmp_path / "damaged.lsti"
    lstrie.build_from_strings({"s": "AAGGTTGCcacacaTTGGATAA"}, path).close()
    sound, refusals = path.read_bytes(), 0
    for place in range(len(sound)):
        path.write_bytes(sound[:place] + bytes([sound[place] ^ 0x10]) + sound[place + 1:])
        try:
            index = lstrie.Index(path)
            index.locate("GGTTGCCACATTGGAT", edits=2)
        except ValueError:
            continue
        with index:
            try:
                index.align("GGTTGCCACATTGGAT", edits=2)
            except ValueError:
                refusals += 1
    assert refusals > 0
