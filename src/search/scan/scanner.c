#include "search/scan/scanner.h"

#include "base/processor.h"
#include "search/inexact/compare.h"
#include "search/match.h"

enum {
    KEYS_AT_ONCE = 512,
    LEAD_SYMBOLS = 32, /* readable before a stretch's symbols */
    WINDOW_SYMBOLS = 1 << 16,
};

/* Part of a run. Hits lie in [start, end), and start before `stop`. Position p is the symbol
 * p + shift of `packed`. */
typedef struct {
    const scan_t *scan;
    const uint8_t *packed;
    uint64_t shift, start, stop, end;
} stretch_scan_t;

SPECIALISED unsigned count_mismatches(alphabet_t alphabet, const stretch_scan_t *stretch,
                                      sets_t sets, uint64_t position, uint64_t from, uint64_t to)
{
    if (UNLIKELY(to - from > FIRST_STRETCH)) {
        side_t text = lsti_side_of_tape(stretch->scan->index);
        return lsti_count_mismatches(stretch->scan->periods, sets, &text, position, from, to);
    }
    unsigned mismatches = 0;
    for (; from < to && mismatches <= sets.most_mismatches; from++)
        mismatches +=
            cost_of_symbol(sets.allowed[from],
                           symbol_at(alphabet, stretch->packed, stretch->shift + position + from));
    return mismatches;
}

SPECIALISED void verify(alphabet_t alphabet, const stretch_scan_t *stretch,
                        const piece_sketch_t *piece, uint64_t position)
{
    const scan_t *scan = stretch->scan;
    const sought_t *sought = &scan->keys->sought.at[piece->sought];
    const pieces_t *pieces = &sought->pieces;
    sets_t sets = sets_of(scan->keys, sought);
    if (position - stretch->start < pieces->starts[piece->number])
        return;
    position -= pieces->starts[piece->number];
    if (position >= stretch->stop || stretch->end - position < sets.length)
        return;
    for (unsigned earlier = 0; earlier < piece->number; earlier++)
        if (count_mismatches(alphabet, stretch, sets, position, pieces->starts[earlier],
                             pieces->starts[earlier] + pieces->length) <=
            pieces->allowances[earlier])
            return;
    unsigned mismatches = count_mismatches(alphabet, stretch, sets, position, 0, sets.length);
    uint64_t place = make_place(position, sought->strand, mismatches);
    scan->periods->steps++;
    if (mismatches <= sets.most_mismatches &&
        (!is_selective(scan->request) ||
         lsti_selects(scan->request, scan->index, place, sets.length)))
        scan->found(scan->context, sought->item, place);
}

/* The places of present keys are noted first, without a branch, and then tried. */
SPECIALISED void scan_keys(alphabet_t alphabet, const stretch_scan_t *stretch, unsigned length,
                           uint64_t first, uint64_t end)
{
    const keys_t *keys = stretch->scan->keys;
    const uint64_t *present = keys->tables[length].present.at;
    const uint32_t *starts = keys->tables[length].starts.at, *variants = keys->variants.at;
    const uint8_t *packed = stretch->packed;
    const uint64_t offset = stretch->shift + first;
    const unsigned most = keys->most_mismatches, per_word = word_symbols(alphabet) - length;
    uint32_t found[KEYS_AT_ONCE + 1], places[KEYS_AT_ONCE + 1], count = 0;
    for (uint32_t place = 0; place < end - first;) {
        uint64_t word = word_at(alphabet, packed, offset + place);
        for (uint64_t stop = min_u64(place + per_word, end - first); place < stop;
             place++, word >>= alphabet.bits) {
            uint32_t key = found[count] = (uint32_t)low_bits(word, length * alphabet.bits);
            places[count] = place;
            count += (uint32_t)(present[key / 64] >> key % 64) & 1;
        }
    }
    for (uint32_t i = 0; i < count;
         i++) // NOLINTNEXTLINE(clang-analyzer-core.*): count grows by 0 or 1
        prefetch(starts + found[i]);
    for (uint32_t i = 0; i < count; i++)
        prefetch(variants + starts[found[i]]);
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t variant = starts[found[i]], last = starts[found[i] + 1]; variant < last;
             variant++) {
            const piece_sketch_t *piece = &keys->pieces.at[variants[variant]];
            if (UNLIKELY(fits_sketch(alphabet, &piece->sketch,
                                     word_at(alphabet, packed, offset + places[i] - piece->lead),
                                     most)))
                verify(alphabet, stretch, piece, first + places[i]);
        }
}

SPECIALISED void scan_stretch(alphabet_t alphabet, const stretch_scan_t *stretch)
{
    for (uint64_t first = stretch->start; first < stretch->end; first += KEYS_AT_ONCE)
        for (unsigned length = 0; length < KEY_LENGTHS; length++)
            if (stretch->scan->keys->tables[length].is_used)
                scan_keys(alphabet, stretch, length, first,
                          min_u64(first + KEYS_AT_ONCE, stretch->end));
    stretch->scan->periods->steps += (stretch->end - stretch->start) / word_symbols(alphabet);
}

SPECIALISED void scan_either_alphabet(const stretch_scan_t *stretch)
{
    if (is_dna(stretch->scan->index->alphabet))
        scan_stretch(DNA, stretch);
    else
        scan_stretch(PROTEIN, stretch);
}

FOR_NEWER_PROCESSORS static void scan_newer(const stretch_scan_t *stretch)
{
    scan_either_alphabet(stretch);
}

static void scan_packed(const stretch_scan_t *stretch)
{
    if (has_newer_processor())
        scan_newer(stretch);
    else
        scan_either_alphabet(stretch);
}

/* A flat tape is read in place, and any other spelled out. Windows overlap by a pattern. */
static lst_status_t scan_window(const scan_t *scan, uint64_t start, uint64_t stop, uint64_t end,
                                lst_error_t *error)
{
    const lst_index_t *index = scan->index;
    size_t lead = LEAD_SYMBOLS * index->alphabet.bits / 8;
    if (has_flat_tape(index)) {
        scan_packed(
            &(stretch_scan_t){scan, index->tape.symbols - lead, LEAD_SYMBOLS, start, stop, end});
        return LST_OK;
    }
    size_t size = 3 * lead + (end - start) * index->alphabet.bits / 8;
    if (size > scan->window->count) {
        if (!vector_resize(scan->window, size))
            return FAIL_MEMORY(error);
        memset(scan->window->at, 0, size);
    }
    if (!lsti_tape_symbols(index->alphabet, &index->tape, start, end - start,
                           scan->window->at + lead))
        return FAIL_DAMAGED(error, index, "a fast link leads into a gap");
    scan_packed(&(stretch_scan_t){scan, scan->window->at, LEAD_SYMBOLS - start, start, stop, end});
    return LST_OK;
}

/* `reported` is the position that the caller was last told of. */
static lst_status_t scan_run(const scan_t *scan, span_t run, uint64_t *reported, lst_error_t *error)
{
    uint64_t longest = scan->keys->longest, step = max_u64(WINDOW_SYMBOLS, 4 * longest);
    for (uint64_t start = run.start; start < run.end; start += step) {
        if (start - *reported >= WINDOW_SYMBOLS)
            TRY(lsti_report_scan(scan->request, *reported = start, scan->index->tape.positions,
                                 error));
        TRY(scan_window(scan, start, start + step, min_u64(start + step + longest, run.end),
                        error));
    }
    return LST_OK;
}

lst_status_t lsti_scan(const scan_t *scan, lst_error_t *error)
{
    const tape_t *tape = &scan->index->tape;
    span_t run = {0, 0};
    for (uint64_t number = 0, reported = 0; number < tape->segment_count; number++) {
        segment_t segment = read_segment(tape, number);
        if (segment.start != run.end || segment.end < segment.start ||
            segment.end > tape->positions)
            return FAIL_DAMAGED(error, scan->index, "the tape contradicts itself");
        if (segment.kind == SEGMENT_GAP) {
            TRY(scan_run(scan, run, &reported, error));
            run.start = segment.end;
        }
        run.end = segment.end;
    }
    return LST_OK;
}
