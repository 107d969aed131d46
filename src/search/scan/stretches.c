#include "search/scan/stretches.h"

enum { WINDOW_SYMBOLS = 1 << 16 };

static size_t lead_bytes(alphabet_t alphabet)
{
    return LEAD_SYMBOLS * alphabet.bits / 8;
}

/* Zeroed room for so many packed symbols, with a lead and slack. */
static bool clear_room(bytes_t *spelled, alphabet_t alphabet, uint64_t symbols, size_t more_bytes)
{
    if (!vector_resize(spelled,
                       3 * lead_bytes(alphabet) + symbols * alphabet.bits / 8 + more_bytes))
        return false;
    memset(spelled->at, 0, spelled->count);
    return true;
}

/* `hits` is in positions, and `packed` has a lead and then the symbols from position `first` on. */
static scanned_stretch_t stretch_of(const scanner_t *scanner, const uint8_t *packed, uint64_t first,
                                    scope_t hits)
{
    uint64_t shift = first - LEAD_SYMBOLS;
    scope_t scope = {hits.start - shift, hits.end - shift, max_u64(hits.stop, hits.start) - shift,
                     max_u64(hits.least_end, hits.start) - shift, hits.longest};
    return (scanned_stretch_t){lsti_side_of_symbols(scanner->verifier->periods,
                                                    scanner->keys->alphabet, packed, scope.end),
                               scope, shift};
}

/* Scans for the keys in `window`. A flat tape is read in place, and any other is spelled out, with
 * a pattern's length on either side. */
static lst_status_t scan_window(const scanner_t *scanner, scope_t hits, span_t window,
                                bytes_t *spelled, lst_error_t *error)
{
    const lst_index_t *index = scanner->verifier->index;
    const uint8_t *packed = index->tape.symbols - lead_bytes(index->alphabet);
    uint64_t first = 0, longest = scanner->keys->longest;
    hits.start = window.start - min_u64(longest, window.start - hits.start);
    hits.end = min_u64(hits.end, window.end + longest);
    if (index->kind->has_fast_links) {
        if (!clear_room(spelled, index->alphabet, hits.end - hits.start, 0))
            return FAIL_MEMORY(error);
        if (!lsti_tape_symbols(index->alphabet, &index->tape, hits.start, hits.end - hits.start,
                               spelled->at + lead_bytes(index->alphabet)))
            return FAIL_DAMAGED(error, index, "a fast link leads into a gap");
        packed = spelled->at;
        first = hits.start;
    }
    scanned_stretch_t stretch = stretch_of(scanner, packed, first, hits);
    return lsti_scan_stretch(scanner, &stretch, window.start - stretch.shift,
                             window.end - stretch.shift)
               ? LST_OK
               : FAIL_MEMORY(error);
}

static scope_t hits_in_run(const lst_index_t *index, span_t run, const owned_t *owned)
{
    if (!owned)
        return (scope_t){run.start, run.end, run.end, 0, UINT64_MAX};
    uint64_t number = sequence_at(index, run.start), start = sequence_span(index, number).start;
    return (scope_t){max_u64(run.start, start + owned[number].start), run.end,
                     start + owned[number].end, 0, owned[number].longest};
}

lst_status_t lsti_scan_runs(const scanner_t *scanner, const owned_t *owned, bytes_t *spelled,
                            lst_error_t *error)
{
    const lst_index_t *index = scanner->verifier->index;
    const tape_t *tape = &index->tape;
    uint64_t step = max_u64(WINDOW_SYMBOLS, 4 * (uint64_t)scanner->keys->longest), reported = 0;
    span_t run = {0, 0};
    for (uint64_t number = 0; number < tape->segment_count; number++) {
        segment_t segment = read_segment(tape, number);
        if (segment.start != run.end || segment.end < segment.start ||
            segment.end > tape->positions)
            return FAIL_DAMAGED(error, index, "the tape contradicts itself");
        if (segment.kind != SEGMENT_GAP) {
            run.end = segment.end;
            continue;
        }
        scope_t hits = hits_in_run(index, run, owned);
        for (uint64_t start = hits.start; start < run.end; start += step) {
            if (start - reported >= WINDOW_SYMBOLS)
                TRY(lsti_report_scan(scanner->verifier->request, reported = start, tape->positions,
                                     error));
            TRY(scan_window(scanner, hits, (span_t){start, min_u64(start + step, run.end)}, spelled,
                            error));
        }
        run = (span_t){segment.end, segment.end};
    }
    return lsti_finish_scan(scanner) ? LST_OK : FAIL_MEMORY(error);
}

/* Joins the end of a sequence to its start, as far as either has no gap. */
static bool scan_origin(const scanner_t *scanner, span_t sequence, bytes_t *spelled)
{
    const lst_index_t *index = scanner->verifier->index;
    alphabet_t alphabet = index->alphabet;
    uint64_t length = sequence.end - sequence.start,
             reach = min_u64(scanner->keys->longest, length) - 1;
    if (!clear_room(spelled, alphabet, 2 * reach, 2 * reach))
        return false;
    uint8_t *origin = spelled->at + spelled->count - reach;
    lsti_tape_codes(alphabet, &index->tape, sequence.end - reach, reach, origin - reach);
    lsti_tape_codes(alphabet, &index->tape, sequence.start, reach, origin);
    uint64_t before = 0, after = 0;
    while (before < reach && *(origin - before - 1) != GAP)
        before++;
    while (after < reach && origin[after] != GAP)
        after++;
    for (uint64_t i = 0, bit = LEAD_SYMBOLS * alphabet.bits; i < before + after;
         i++, bit += alphabet.bits) {
        uint64_t symbol = (origin - before)[i] - 1U;
        store64(spelled->at + bit / 8, spelled->at[bit / 8] | symbol << bit % 8);
    }
    scope_t hits = {sequence.end - before, sequence.end + after, sequence.end, sequence.end + 1,
                    length};
    scanned_stretch_t stretch = stretch_of(scanner, spelled->at, hits.start, hits);
    return lsti_scan_stretch(scanner, &stretch, stretch.scope.start, stretch.scope.end);
}

lst_status_t lsti_scan_origins(const scanner_t *scanner, bytes_t *spelled, lst_error_t *error)
{
    const lst_index_t *index = scanner->verifier->index;
    for (uint64_t number = 0; scanner->keys->longest > 1 && number < index->header.sequences;
         number++) {
        span_t span = sequence_span(index, number);
        if (span.start > span.end || span.end >= index->header.positions)
            return FAIL_DAMAGED(error, index, "the sequence table is out of order");
        if (span.end - span.start > 1 && !scan_origin(scanner, span, spelled))
            return FAIL_MEMORY(error);
    }
    return lsti_finish_scan(scanner) ? LST_OK : FAIL_MEMORY(error);
}
