#include "search/gaps/windows.h"

#include "base/processor.h"

enum {
    WINDOW_STARTS = 1 << 16,
    MOST_MARKS = 1 << 20, /* a window with more is halved, down to the next */
    FEWEST_STARTS = 16,
    TRIALS_PER_STEP = 4,
    MOST_PROBED_GAPS = 3, /* among more diagonals, one nearly always has a PAM */
};

/* The text around a territory, packed from position `base` on. Gaps are symbols like any other. */
typedef struct {
    windows_t *scratch;
    const keys_t *keys;
    territory_t territory;
    int64_t base;
    uint64_t length;
    uint64_t last_diagonal; /* as an offset: no later one can matter */
    size_t most_marks;
    bool out_of_memory;
} window_t;

/* ---- Reading ---- */

static bool read_window(window_t *window)
{
    const text_view_t *text = &window->territory.text;
    const request_t *request = window->keys->request;
    const tape_t *tape = &text->index->tape;
    alphabet_t alphabet = window->keys->alphabet;
    bytes_t *packed = &window->scratch->packed, *codes = &window->scratch->codes;
    /* A trial starts G before the first diagonal that can matter, which is G before the text. */
    window->base = window->territory.first -
                   (int64_t)(context_before(request) + 2 * request->options.gaps + 1);
    window->base &= -(int64_t)WHOLE_BYTES;
    window->length = round_up((uint64_t)(window->territory.end - window->base) +
                                  window->keys->longest + context_after(request),
                              WHOLE_BYTES);
    size_t size = window->length * alphabet.bits / 8, slack = SLACK_SYMBOLS * alphabet.bits / 8;
    if (!vector_resize(packed, size + slack))
        return false;
    if (!text->index->kind->has_fast_links && !is_circle(text) && window->base >= 0 &&
        (uint64_t)window->base + window->length <= tape->symbol_count) {
        memcpy(packed->at, tape->symbols + (uint64_t)window->base * alphabet.bits / 8, size);
    } else {
        if (!vector_resize(codes, window->length))
            return false;
        lsti_view_codes(text, window->base, window->length, codes->at);
        if (is_dna(alphabet))
            pack_codes(DNA, codes->at, window->length, packed->at);
        else
            pack_codes(PROTEIN, codes->at, window->length, packed->at);
    }
    memset(packed->at + size, 0, slack);
    return true;
}

/* ---- Patterns with keys. A mark is  | sought | its diagonal's offset, less G | ---- */

/* Turns the places of keys into their diagonals, less G, and keeps those that can matter. A PAM has
 * no gap, and so must match as it is on a diagonal nearby. */
SPECIALISED void keep_diagonals(const window_t *window, bool probes_pam, trials_t *trials)
{
    const filtered_key_t *keys = window->keys->keys.at;
    const uint8_t *packed = window->scratch->packed.at;
    const uint64_t gaps = window->keys->request->options.gaps, last = window->last_diagonal;
    size_t kept = 0;
    for (size_t i = 0; i < trials->count; i++) {
        const filtered_key_t *key = &keys[trials->keys[kept] = trials->keys[i]];
        uint64_t diagonal = trials->offsets[i] - gaps - key->start;
        bool has_pam = !probes_pam;
        if (probes_pam) {
            uint64_t word = word_at(DNA, packed, min_u64(diagonal, last) + key->pam_start);
            for (uint64_t shift = 0; shift <= 2 * gaps; shift++, word >>= DNA.bits)
                has_pam |= !(differing_from(DNA, &key->filter, word) & key->filter.strict);
        }
        trials->offsets[kept] = (uint32_t)diagonal;
        kept += (diagonal < last) & has_pam;
    }
    trials->count = kept;
}

/* False once the marks are too many. */
SPECIALISED bool mark_passing(window_t *window, trials_t *trials)
{
    const keys_t *keys = window->keys;
    const request_t *request = keys->request;
    marks_t *marks = &window->scratch->marks;
    window->territory.verifier->periods->steps += trials->count / TRIALS_PER_STEP;
    if (request->pam_length > 0 && request->options.gaps <= MOST_PROBED_GAPS)
        keep_diagonals(window, true, trials);
    else
        keep_diagonals(window, false, trials);
    lsti_keep_passing(keys->alphabet, window->scratch->packed.at, keys->masks.at,
                      (unsigned)(min_u64(keys->longest, MASK_ROWS) + 2 * request->options.gaps),
                      trials);
    window->out_of_memory = !vector_reserve(marks, marks->count + trials->count + 1);
    for (size_t i = 0; !window->out_of_memory && i < trials->count; i++)
        marks->at[marks->count++] =
            (uint64_t)keys->keys.at[trials->keys[i]].sought << MARK_BITS | trials->offsets[i];
    trials->count = 0;
    return !window->out_of_memory && marks->count <= window->most_marks;
}

/* A string's variants are copied several at a time, since no processor could predict how few they
 * are. */
SPECIALISED bool try_table(alphabet_t alphabet, window_t *window, unsigned length, trials_t *trials)
{
    const keys_t *keys = window->keys;
    const uint32_t *starts = keys->tables[length].starts.at, *variants = keys->variants.at;
    for (uint64_t first = 0; first < window->length; first += PLACES_AT_ONCE) {
        present_t present;
        find_present(alphabet, keys, length, window->scratch->packed.at, first,
                     min_u64(first + PLACES_AT_ONCE, window->length), &present);
        for (uint32_t i = 0; i < present.count; i++) {
            uint32_t variant = starts[present.strings[i]], end = starts[present.strings[i] + 1];
            uint32_t place = (uint32_t)first + present.places[i];
            do {
                size_t count = trials->count;
                memcpy(trials->keys + count, variants + variant,
                       VARIANTS_AT_ONCE * sizeof *variants);
                for (size_t copy = 0; copy < VARIANTS_AT_ONCE; copy++)
                    trials->offsets[count + copy] = place;
                trials->count = count + min_u64(end - variant, VARIANTS_AT_ONCE);
                if (UNLIKELY(trials->count > MOST_TRIALS - VARIANTS_AT_ONCE) &&
                    !mark_passing(window, trials))
                    return false;
            } while ((variant += VARIANTS_AT_ONCE) < end);
        }
    }
    return true;
}

SPECIALISED bool try_tables(alphabet_t alphabet, window_t *window)
{
    trials_t trials;
    trials.count = 0;
    for (unsigned length = 1; length < KEY_LENGTHS; length++)
        if (window->keys->tables[length].is_used && !try_table(alphabet, window, length, &trials))
            return false;
    return mark_passing(window, &trials);
}

FOR_NEWER_PROCESSORS static bool try_dna_tables_newer(window_t *window)
{
    return try_tables(DNA, window);
}

/* False if the marks are too many, or memory runs out. */
static bool mark_by_keys(window_t *window)
{
    window->scratch->marks.count = 0;
    if (!is_dna(window->keys->alphabet))
        return try_tables(PROTEIN, window);
    return has_newer_processor() ? try_dna_tables_newer(window) : try_tables(DNA, window);
}

static void report_sought(const window_t *window, const sought_t *sought, marked_t marked)
{
    marked.item = sought->item;
    marked.strand = sought->strand;
    marked.sets = sets_of(window->keys, sought);
    marked.base += window->base;
    lsti_report_sites(&window->territory, &marked);
}

static bool report_by_keys(const window_t *window)
{
    marks_t *marks = &window->scratch->marks;
    if (!lsti_sort_marks(marks))
        return false;
    for (size_t first = 0, end = 0; first < marks->count; first = end) {
        uint64_t number = marks->at[first] >> MARK_BITS;
        while (end < marks->count && marks->at[end] >> MARK_BITS == number)
            end++;
        report_sought(window, &window->keys->sought.at[number],
                      (marked_t){.marks = marks->at + first,
                                 .count = end - first,
                                 .base = (int64_t)window->keys->request->options.gaps,
                                 .width = 1});
    }
    return true;
}

/* ---- The others ---- */

static bool report_by_sweeps(const window_t *window)
{
    const keys_t *keys = window->keys;
    windows_t *scratch = window->scratch;
    sets_t longest = sets_of(keys, keys->sought.at);
    longest.length = keys->longest;
    if (!lsti_deal_text(&scratch->dealt, keys->alphabet, scratch->packed.at, window->length,
                        longest))
        return false;
    for (size_t i = 0; i < keys->swept.count; i++) {
        const sought_t *sought = &keys->sought.at[keys->swept.at[i]];
        sets_t sets = sets_of(keys, sought);
        sets.allowed += sought->first_swept;
        sets.length = swept_rows(sets);
        scratch->marks.count = 0;
        if (!lsti_sweep(&scratch->dealt, sets, &scratch->marks) ||
            !lsti_sort_marks(&scratch->marks))
            return false;
        window->territory.verifier->periods->steps += scratch->dealt.words.count;
        report_sought(window, sought,
                      (marked_t){.marks = scratch->marks.at,
                                 .count = scratch->marks.count,
                                 .base = 1 - (int64_t)sets.length - sought->first_swept,
                                 .width = lane_symbols(keys->alphabet)});
    }
    return true;
}

/* ---- Windows ---- */

/* Reports the hits that start in the territory. A window that had to be halved is followed by one
 * twice as large. */
static lst_status_t scan_territory(window_t *window, lst_error_t *error)
{
    const windows_t *scratch = window->scratch;
    territory_t *territory = &window->territory;
    const keys_t *keys = window->keys;
    uint64_t most =
        scratch->forced_step ? scratch->forced_step : max_u64(WINDOW_STARTS, keys->longest / 2);
    for (int64_t end = territory->end, step = (int64_t)most; territory->first < end;) {
        step = step < end - territory->first ? step : end - territory->first;
        territory->end = territory->first + step;
        window->most_marks = step <= (int64_t)max_u64(FEWEST_STARTS, keys->longest) ? SIZE_MAX
                             : scratch->forced_marks ? scratch->forced_marks
                                                     : MOST_MARKS;
        if (!read_window(window))
            return FAIL_MEMORY(error);
        window->last_diagonal =
            (uint64_t)(territory->end - window->base) + context_after(keys->request);
        if (!mark_by_keys(window) && !window->out_of_memory) {
            step /= 2;
            continue;
        }
        if (window->out_of_memory || !report_by_keys(window) ||
            (keys->swept.count > 0 && !report_by_sweeps(window)))
            return FAIL_MEMORY(error);
        territory->first = territory->end;
        step = (int64_t)min_u64(2 * (uint64_t)step, most);
        if (!is_circle(&territory->text) && territory->first < end)
            TRY(lsti_report_scan(keys->request, (uint64_t)territory->first,
                                 territory->text.index->tape.positions, error));
    }
    return LST_OK;
}

/* Long gaps are left out. */
lst_status_t lsti_scan_windows(windows_t *windows, const keys_t *keys, territory_t territory,
                               lst_error_t *error)
{
    const lst_index_t *index = territory.text.index = territory.verifier->index;
    const tape_t *tape = &index->tape;
    window_t window = {windows, keys, .territory = territory};
    for (uint64_t number = 0, first = 0, end = 0; keys->longest > 0 && number < tape->segment_count;
         number++) {
        segment_t segment = read_segment(tape, number);
        if (segment.start != end || segment.end < segment.start || segment.end > tape->positions)
            return FAIL_DAMAGED(error, index, "the tape contradicts itself");
        end = segment.end;
        if (end < tape->positions &&
            (segment.kind != SEGMENT_GAP || end - segment.start < SLACK_SYMBOLS + keys->longest))
            continue;
        window.territory.first = (int64_t)first;
        window.territory.end = (int64_t)segment.start;
        TRY(scan_territory(&window, error));
        first = end;
    }
    return LST_OK;
}

/* The starts are those of one turn at most, which ends with the last that is near the origin. */
lst_status_t lsti_scan_circles(windows_t *windows, const keys_t *keys, territory_t territory,
                               lst_error_t *error)
{
    const lst_index_t *index = territory.verifier->index;
    uint64_t before = context_before(keys->request);
    uint64_t near = before + keys->longest + context_after(keys->request);
    for (uint64_t number = 0; keys->longest > 0 && number < index->header.sequences; number++) {
        span_t span = sequence_span(index, number);
        if (span.start > span.end || span.end >= index->header.positions)
            return FAIL_DAMAGED(error, index, "the sequence table is out of order");
        territory.text = (text_view_t){index, span};
        territory.end = (int64_t)(span.end + before);
        territory.first = territory.end - (int64_t)min_u64(near, span.end - span.start);
        TRY(scan_territory(&(window_t){windows, keys, .territory = territory}, error));
    }
    return LST_OK;
}

void lsti_windows_free(windows_t *windows)
{
    vector_free(&windows->codes);
    vector_free(&windows->packed);
    vector_free(&windows->dealt.words);
    vector_free(&windows->marks);
}
