#include "search/motifs/scan.h"

#include "search/motifs/frontier.h"

enum {
    WINDOW_STARTS =
        1 << 13, /* fewer let a frontier die sooner, and more share the cost of a pass */
    WINDOWS_PER_REPORT = 8,
    CODE_BITS = 5,
};

/* ---- The batch ---- */

void lsti_motifs_clear(motif_scan_t *scan)
{
    scan->motifs.count = scan->elements.count = 0;
    scan->longest = scan->most_slots = 0;
    scan->has_anchors = false;
}

static bool number_sets(motif_scan_t *scan, const laid_motif_t *motif)
{
    if (!vector_resize(&scan->slots, scan->elements.count) ||
        !vector_reserve(&scan->sets, motif->count))
        return false;
    uint32_t known = 0;
    for (size_t i = motif->first + motif->count; i-- > motif->first;) {
        uint32_t slot = 0, set = scan->sets.at[known] = scan->elements.at[i].set & ~STRICT;
        while (scan->sets.at[slot] != set)
            slot++;
        known += slot == known;
        scan->slots.at[i] = slot;
        scan->has_anchors |= scan->elements.at[i].anchor != NO_ANCHOR;
    }
    scan->most_slots = (uint32_t)max_u64(scan->most_slots, known);
    return true;
}

bool lsti_motifs_add(motif_scan_t *scan, size_t item, const pattern_t *pattern)
{
    const request_t *request = pattern->request;
    uint32_t longest = (uint32_t)pattern->motif.form.longest + request->pam_length;
    scan->longest = (uint32_t)max_u64(scan->longest, longest);
    for (unsigned strand = request->strands.first; strand < request->strands.end; strand++) {
        laid_motif_t motif = {item, strand, scan->elements.count, 0, pattern->length, longest};
        if (!lsti_lay_motif(pattern, strand, &scan->elements))
            return false;
        motif.count = scan->elements.count - motif.first;
        if (!number_sets(scan, &motif) || !vector_push(&scan->motifs, motif))
            return false;
    }
    return true;
}

void lsti_motifs_free(motif_scan_t *scan)
{
    vector_free(&scan->motifs);
    vector_free(&scan->elements);
    vector_free(&scan->slots);
    vector_free(&scan->sets);
    vector_free(&scan->bitmaps);
    vector_free(&scan->codes);
    lsti_fitting_free(&scan->fitting);
}

/* ---- A window's bitmaps ---- */

/* The bitmaps, in the order in which they lie. The frontiers' levels follow, and then the sets. */
enum {
    NOWHERE_MAP, /* it also serves NO_ANCHOR, and the next two the other anchors */
    EVERYWHERE_MAP = ANCHORS,
    MATCHABLE_MAP,
    SCRATCH_MAP,
    SYMBOL_MAPS,
    LEVEL_MAPS = SYMBOL_MAPS + MAX_ALPHABET
};

typedef struct {
    motif_scan_t *scan;
    const verifier_t *verifier;
    const owned_t *owned;
    sink_t *sink;
    size_t stride;
    unsigned levels;

    uint64_t position;     /* of its first symbol */
    size_t starts, length; /* a hit starts among so many of its symbols */
    size_t least_end;
    uint64_t longest_hit;
} motif_window_t;

static uint64_t *bitmap_of(const motif_window_t *window, size_t number)
{
    return window->scan->bitmaps.at + number * window->stride;
}

static uint64_t *bitmap_of_set(const motif_window_t *window, size_t slot)
{
    return bitmap_of(window, LEVEL_MAPS + 2 * (size_t)window->levels + slot);
}

static bool has_place(const uint64_t *bitmap, size_t place)
{
    return bitmap[place / BITMAP_WORD] >> place % BITMAP_WORD & 1;
}

static bool make_room(motif_window_t *window, size_t symbols)
{
    motif_scan_t *scan = window->scan;
    window->stride = symbols / BITMAP_WORD + 1;
    window->levels = window->verifier->request->options.mismatches + 1;
    size_t bitmaps = LEVEL_MAPS + 2 * (size_t)window->levels + scan->most_slots;
    if (!vector_reserve(&scan->bitmaps, bitmaps * window->stride) ||
        !vector_reserve(&scan->codes, window->stride * BITMAP_WORD))
        return false;
    memset(scan->bitmaps.at, 0, SYMBOL_MAPS * window->stride * sizeof(uint64_t));
    memset(bitmap_of(window, EVERYWHERE_MAP), 0xff, window->stride * sizeof(uint64_t));
    return true;
}

/* One bit of each of 64 codes. The product gathers the lowest bits of eight bytes in its top byte.
 */
static inline uint64_t slice_of(const uint8_t *codes, unsigned bit)
{
    uint64_t slice = 0;
#pragma GCC unroll 8
    for (unsigned i = 0; i < BITMAP_WORD; i += 8)
        slice |= ((load64(codes + i) >> bit & UINT64_C(0x0101010101010101)) *
                      UINT64_C(0x0102040810204080) >>
                  56)
                 << i;
    return slice;
}

SPECIALISED void map_codes(alphabet_t alphabet, const motif_window_t *window)
{
    unsigned bits = is_dna(alphabet) ? DNA.bits + 1 : CODE_BITS;
    for (size_t word = 0; word <= window->length / BITMAP_WORD; word++) {
        uint64_t slices[CODE_BITS], matchable = 0;
        for (unsigned bit = 0; bit < bits; bit++)
            slices[bit] = slice_of(window->scan->codes.at + word * BITMAP_WORD, bit);
#pragma GCC unroll 22
        for (unsigned code = 1; code <= alphabet.size; code++) {
            uint64_t places = UINT64_MAX;
#pragma GCC unroll 5
            for (unsigned bit = 0; bit < bits; bit++)
                places &= code >> bit & 1 ? slices[bit] : ~slices[bit];
            matchable |= bitmap_of(window, SYMBOL_MAPS + code - 1)[word] = places;
        }
        bitmap_of(window, MATCHABLE_MAP)[word] = matchable;
    }
}

static void mark_anchor(const motif_window_t *window, motif_anchor_t anchor, uint64_t position)
{
    uint64_t place = position - window->position;
    if (place <= window->length)
        bitmap_of(window, anchor)[place / BITMAP_WORD] |= UINT64_C(1) << place % BITMAP_WORD;
}

/* A protein ends before its final stop. */
static void mark_sequence(const motif_window_t *window, uint64_t number)
{
    const lst_index_t *index = window->verifier->index;
    const owned_t *owned = window->owned ? &window->owned[number] : NULL;
    span_t span = sequence_span(index, number);
    if (owned)
        span.end = span.start + owned->sequence_end;
    uint64_t last = span.end - 1 - window->position;
    if (!is_dna(index->alphabet) && span.end > span.start && last < window->length &&
        residue_at(spelling_of(index), span.end - 1, window->scan->codes.at[last]) == '*')
        span.end--;
    if (!owned || owned->start == 0)
        mark_anchor(window, START_ANCHOR, span.start);
    mark_anchor(window, END_ANCHOR, span.end);
}

/* From the codes. The anchors are those of the sequences up to position `last`. */
static void map_window(const motif_window_t *window, uint64_t last)
{
    const lst_index_t *index = window->verifier->index;
    memset(window->scan->codes.at + window->length, GAP,
           BITMAP_WORD - window->length % BITMAP_WORD);
    if (is_dna(index->alphabet))
        map_codes(DNA, window);
    else
        map_codes(PROTEIN, window);
    if (!window->scan->has_anchors)
        return;
    memset(bitmap_of(window, START_ANCHOR), 0, 2 * window->stride * sizeof(uint64_t));
    for (uint64_t number = sequence_at(index, window->position);
         number < index->header.sequences && sequence_span(index, number).start <= last; number++)
        mark_sequence(window, number);
}

/* A large set is all symbols but a few. */
static void map_set(const motif_window_t *window, uint32_t set, uint64_t *bitmap, size_t words)
{
    unsigned size = window->verifier->index->alphabet.size;
    bool is_large = 2 * count_bits(set & ~STRICT) > size;
    memcpy(bitmap, bitmap_of(window, is_large ? MATCHABLE_MAP : NOWHERE_MAP),
           words * sizeof *bitmap);
    for (uint64_t left = low_bits(is_large ? ~set : set, size); left; left &= left - 1) {
        const uint64_t *places = bitmap_of(window, SYMBOL_MAPS + (size_t)__builtin_ctzll(left));
        for (size_t i = 0; i < words; i++)
            bitmap[i] ^= places[i];
    }
}

/* ---- One motif in a window ---- */

/* For a frontier that starts at the window's word `first`. */
static bool pass_element(const motif_window_t *window, const frontier_t *frontier, size_t number,
                         size_t first)
{
    const element_t *element = &window->scan->elements.at[number];
    bool may_mismatch = window->levels > 1 && element->most > 0 && !(element->set & STRICT) &&
                        count_bits(element->set) < window->verifier->index->alphabet.size;
    terrain_t terrain = {bitmap_of_set(window, window->scan->slots.at[number]) + first,
                         may_mismatch ? bitmap_of(window, MATCHABLE_MAP) + first : NULL,
                         bitmap_of(window, element->anchor) + first, bitmap_of(window, NOWHERE_MAP),
                         bitmap_of(window, EVERYWHERE_MAP)};
    return lsti_pass_element(frontier, element, &terrain);
}

static frontier_t frontier_of(const motif_window_t *window, bool goes_backwards, size_t words)
{
    frontier_t frontier = {bitmap_of(window, LEVEL_MAPS + (goes_backwards ? window->levels : 0)),
                           window->levels - 1,
                           words,
                           window->stride,
                           goes_backwards,
                           bitmap_of(window, SCRATCH_MAP)};
    for (unsigned level = 0; level < window->levels; level++)
        memset(frontier.levels + level * frontier.stride, goes_backwards ? 0xff : 0,
               words * sizeof(uint64_t));
    return frontier;
}

/* A frontier does not know where its mismatches lie, so an exact start or end takes a closer look.
 * False if memory runs out. */
static bool offer_hit(const motif_window_t *window, const laid_motif_t *motif, size_t start,
                      size_t end, unsigned mismatches)
{
    const request_t *request = window->verifier->request;
    motif_scan_t *scan = window->scan;
    uint32_t length = (uint32_t)(end - start);
    if (mismatches > 0 && (request->options.exact_start || request->options.exact_end)) {
        motif_site_t site = {scan->codes.at + start,
                             length,
                             loose_part(request, length, motif->strand == REVERSE),
                             {[START_ANCHOR] = has_place(bitmap_of(window, START_ANCHOR), start),
                              [END_ANCHOR] = has_place(bitmap_of(window, END_ANCHOR), end)}};
        if (!lsti_fit_motif(&scan->fitting, scan->elements.at + motif->first, motif->count, &site,
                            window->levels - 1))
            return false;
        mismatches = scan->fitting.mismatches;
    }
    if (mismatches < window->levels)
        lsti_offer(request, window->verifier->index,
                   &(hit_group_t){motif->item, motif->strand, mismatches, length, 1,
                                  &(uint64_t){window->position + start}, 1,
                                  .surplus = (int32_t)(length - motif->shortest)},
                   window->sink);
    return true;
}

/* 0 if a hit that starts there belongs to another piece of a stream. */
static uint64_t longest_from(const motif_window_t *window, size_t start)
{
    if (!window->owned)
        return window->longest_hit;
    const lst_index_t *index = window->verifier->index;
    uint64_t number = sequence_at(index, window->position + start);
    uint64_t offset = window->position + start - sequence_span(index, number).start;
    const owned_t *owned = &window->owned[number];
    return offset >= owned->start && offset < owned->end ? owned->longest : 0;
}

static bool list_ends(const motif_window_t *window, const laid_motif_t *motif, size_t start)
{
    size_t last =
        min_u64(start + min_u64(longest_from(window, start), motif->longest), window->length);
    size_t first = start / BITMAP_WORD, words = last / BITMAP_WORD - first + 1, reach = start;
    frontier_t ends = frontier_of(window, false, words);
    for (unsigned level = 0; level < window->levels; level++)
        ends.levels[level * ends.stride] = UINT64_C(1) << start % BITMAP_WORD;
    for (size_t number = motif->first; number < motif->first + motif->count; number++) {
        reach += window->scan->elements.at[number].most;
        ends.words = min_u64(words, reach / BITMAP_WORD - first + 1);
        if (!pass_element(window, &ends, number, first))
            return true;
    }
    for (size_t word = 0; word < words; word++) {
        const uint64_t *levels = ends.levels + word;
        for (uint64_t left = levels[ends.most_mismatches * ends.stride]; left; left &= left - 1) {
            size_t end = (first + word) * BITMAP_WORD + (size_t)__builtin_ctzll(left);
            unsigned mismatches = 0;
            while (!(levels[mismatches * ends.stride] & left & -left))
                mismatches++;
            if (end >= window->least_end && end <= last &&
                !offer_hit(window, motif, start, end, mismatches))
                return false;
        }
    }
    return true;
}

static bool scan_window_for(const motif_window_t *window, const laid_motif_t *motif)
{
    const motif_scan_t *scan = window->scan;
    size_t words = min_u64(window->length, window->starts + motif->longest) / BITMAP_WORD + 1;
    frontier_t starts = frontier_of(window, true, words);
    for (size_t number = motif->first + motif->count, mapped = 0; number-- > motif->first;) {
        if (scan->slots.at[number] == mapped)
            map_set(window, scan->elements.at[number].set, bitmap_of_set(window, mapped++), words);
        window->verifier->periods->steps += words;
        if (!pass_element(window, &starts, number, 0))
            return true;
    }
    const uint64_t *found = starts.levels + starts.most_mismatches * starts.stride;
    for (size_t word = 0; word * BITMAP_WORD < window->starts; word++) {
        for (uint64_t left = found[word]; left; left &= left - 1) {
            size_t start = word * BITMAP_WORD + (size_t)__builtin_ctzll(left);
            if (start < window->starts && !list_ends(window, motif, start))
                return false;
        }
    }
    return true;
}

static lst_status_t scan_window(const motif_window_t *window, uint64_t last, lst_error_t *error)
{
    map_window(window, last);
    for (size_t i = 0; i < window->scan->motifs.count; i++)
        if (!scan_window_for(window, &window->scan->motifs.at[i]))
            return FAIL_MEMORY(error);
    return LST_OK;
}

/* ---- The target ---- */

/* A window may hold many sequences, since a gap follows each. It has one symbol more than its hits
 * need, which may be a stop. */
lst_status_t lsti_scan_for_motifs(motif_scan_t *scan, const verifier_t *verifier,
                                  const owned_t *owned, sink_t *sink, lst_error_t *error)
{
    const lst_index_t *index = verifier->index;
    uint64_t step = max_u64(WINDOW_STARTS, scan->longest), positions = index->header.positions;
    motif_window_t window = {scan, verifier, owned, sink, .longest_hit = UINT64_MAX};
    if (!make_room(&window, step + scan->longest))
        return FAIL_MEMORY(error);
    for (; window.position < positions; window.position += step) {
        if (window.position / step % WINDOWS_PER_REPORT == 0)
            TRY(lsti_report_scan(verifier->request, window.position, positions, error));
        window.starts = min_u64(step, positions - window.position);
        window.length = min_u64(step + scan->longest, positions - window.position);
        lsti_tape_codes(index->alphabet, &index->tape, window.position, window.length,
                        scan->codes.at);
        TRY(scan_window(&window, window.position + window.length, error));
    }
    return LST_OK;
}

lst_status_t lsti_scan_origins_for_motifs(motif_scan_t *scan, const verifier_t *verifier,
                                          sink_t *sink, lst_error_t *error)
{
    const lst_index_t *index = verifier->index;
    motif_window_t window = {scan, verifier, .sink = sink};
    if (!make_room(&window, 2 * (size_t)scan->longest))
        return FAIL_MEMORY(error);
    for (uint64_t number = 0; number < index->header.sequences; number++) {
        span_t span = sequence_span(index, number);
        if (span.start > span.end || span.end >= index->header.positions)
            return FAIL_DAMAGED(error, index, "the sequence table is out of order");
        window.longest_hit = span.end - span.start;
        if (min_u64(scan->longest, window.longest_hit) < 2)
            continue;
        size_t reach = window.starts = min_u64(scan->longest, window.longest_hit) - 1;
        window.position = span.end - reach;
        window.length = 2 * reach;
        window.least_end = reach + 1;
        lsti_tape_codes(index->alphabet, &index->tape, window.position, reach, scan->codes.at);
        lsti_tape_codes(index->alphabet, &index->tape, span.start, reach, scan->codes.at + reach);
        TRY(scan_window(&window, window.position, error));
    }
    return LST_OK;
}
