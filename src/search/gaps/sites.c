#include "search/gaps/sites.h"

#include "base/sort.h"
#include "search/gaps/blocks.h"

enum {
    /* So many ends are decided at once. They need 3G more on either side, and those G more. */
    MOST_DECIDED = WIDEST_BAND - 8 * MOST_DIFFERENCES,
    PREFETCH_AHEAD = 16, /* marks */
};

/* Some neighbouring ends of one strand of a pattern. */
typedef struct {
    const territory_t *territory;
    const marked_t *marked;
    const request_t *request;
    reading_t reading;
    int64_t first, count;
    ending_t endings[WIDEST_BAND];
    bool is_outdone[WIDEST_BAND];
} ends_t;

bool lsti_sort_marks(marks_t *marks)
{
    if (!vector_reserve(marks, 2 * marks->count + 1))
        return false;
    lsti_sort_numbers(marks->at, marks->at + marks->count, marks->count, 0);
    return true;
}

static int64_t length_at(const ends_t *ends, int64_t end)
{
    return (int64_t)ends->reading.sets.length + ends->endings[end].surplus;
}

/* By differences, and then by gap symbols. */
static int compare_endings(ending_t one, ending_t other)
{
    return one.differences != other.differences ? one.differences - other.differences
                                                : one.gaps - other.gaps;
}

/* The pattern has let through whatever any of the PAMs allows at each place. */
static bool ends_in_pam(const ends_t *ends, int64_t end)
{
    uint8_t codes[LONGEST_PAM];
    unsigned length = ends->request->pam_length;
    int64_t place = ends->first + end;
    lsti_view_codes(&ends->reading.text, ends->reading.is_backwards ? -place : place - length,
                    length, codes);
    return lsti_is_pam(ends->request, codes, ends->marked->strand);
}

/* An alignment that covers no symbol is the best only where there is none to cover. */
static bool takes_part(const ends_t *ends, int64_t end)
{
    // NOLINTNEXTLINE(clang-analyzer-core.*): lsti_align_in_band has set them
    return ends->endings[end].exists && length_at(ends, end) > ends->request->pam_length &&
           (ends->request->pam_count <= 1 || ends_in_pam(ends, end));
}

/* The later end's alignment covers all that lies between them, unless it is very short. */
static bool share_run(const ends_t *ends, int64_t one, int64_t other)
{
    uint8_t codes[MOST_DIFFERENCES];
    int64_t earlier = one < other ? one : other, later = one + other - earlier;
    int64_t between = later - length_at(ends, later) - earlier;
    if (between <= 0)
        return true;
    lsti_read_codes(&ends->reading, ends->first + earlier, (size_t)between, codes);
    return !memchr(codes, GAP, (size_t)between);
}

static bool has_better_neighbour(const ends_t *ends, int64_t end)
{
    for (int64_t distance = 1; distance <= ends->reading.sets.most_gaps; distance++)
        for (int64_t other = end - distance; other <= end + distance; other += 2 * distance)
            if (other >= 0 && other < ends->count && ends->endings[other].exists &&
                compare_endings(ends->endings[other], ends->endings[end]) < 0 &&
                share_run(ends, end, other))
                return true;
    return false;
}

static bool is_best_of_its_start(const ends_t *ends, int64_t end)
{
    int64_t gaps = ends->reading.sets.most_gaps, plain = end - ends->endings[end].surplus;
    for (int64_t other = plain - gaps; other <= plain + gaps; other++) {
        if (other < 0 || other >= ends->count || ends->is_outdone[other] ||
            other - ends->endings[other].surplus != plain)
            continue;
        int order = compare_endings(ends->endings[other], ends->endings[end]);
        if (order < 0 || (order == 0 && other < end))
            return false;
    }
    return true;
}

/* Whether a hit is the territory's. On a circle, `*start` is moved into the first turn. */
static bool claim(const ends_t *ends, uint64_t *start, uint64_t length)
{
    const territory_t *territory = ends->territory;
    const text_view_t *text = &territory->text;
    bool is_circular = ends->request->options.flags & LST_SEARCH_CIRCULAR;
    if (!is_circular && !territory->owned)
        return true;
    uint64_t number = sequence_at(text->index, is_circle(text) ? text->circle.start : *start);
    span_t sequence = is_circle(text) ? text->circle : sequence_span(text->index, number);
    uint64_t offset = *start - sequence.start, turn = sequence.end - sequence.start;
    if (territory->owned)
        return offset >= territory->owned[number].start && offset < territory->owned[number].end;
    if (is_circle(text))
        *start = sequence.start + (offset %= turn);
    uint64_t pattern = ends->reading.sets.length;
    bool is_near_origin =
        turn >= pattern && (offset < context_before(ends->request) ||
                            offset + pattern + context_after(ends->request) > turn);
    return is_near_origin == is_circle(text) && length <= turn;
}

static void report(const ends_t *ends, int64_t end)
{
    const territory_t *territory = ends->territory;
    int64_t place = ends->first + end, length = length_at(ends, end);
    int64_t position = ends->reading.is_backwards ? -place : place - length;
    uint64_t start = (uint64_t)position;
    if (position < territory->first || position >= territory->end ||
        !claim(ends, &start, (uint64_t)length))
        return;
    lsti_offer(ends->request, territory->text.index,
               &(hit_group_t){ends->marked->item, ends->marked->strand,
                              ends->endings[end].differences, (uint64_t)length, 1, &start, 1,
                              .surplus = ends->endings[end].surplus},
               territory->sink);
}

/* Reports the hits among the ends from `first` up to `end`. */
static void decide(ends_t *ends, int64_t first, int64_t end)
{
    const verifier_t *verifier = ends->territory->verifier;
    verifier->periods->steps += divide_up((uint64_t)ends->count, BAND_LANES);
    if (!lsti_align_in_band(verifier->band, &ends->reading, ends->first, (size_t)ends->count,
                            ends->endings))
        return;
    for (int64_t i = 0; i < ends->count; i++)
        ends->endings[i].exists = takes_part(ends, i);
    for (int64_t i = 0; i < ends->count; i++)
        ends->is_outdone[i] = !ends->endings[i].exists || has_better_neighbour(ends, i);
    for (int64_t i = first - ends->first; i < end - ends->first; i++)
        // NOLINTNEXTLINE(clang-analyzer-core.*): these lie among the `count`
        if (!ends->is_outdone[i] && is_best_of_its_start(ends, i))
            report(ends, i);
}

/* For the diagonals from `low` up to `high`, which no alignment leaves. */
static void decide_diagonals(ends_t *ends, int64_t low, int64_t high)
{
    int64_t margin = 4 * (int64_t)ends->reading.sets.most_gaps;
    int64_t first = ends->reading.is_backwards ? 1 - high : low + ends->reading.sets.length;
    int64_t end = first + (high - low);
    for (int64_t from = first; from < end; from += MOST_DECIDED) {
        int64_t to = from + MOST_DECIDED < end ? from + MOST_DECIDED : end;
        ends->first = from - margin > first ? from - margin : first;
        ends->count = (to + margin < end ? to + margin : end) - ends->first;
        decide(ends, from, to);
    }
}

static int64_t diagonal_at(const marked_t *marked, size_t number)
{
    return marked->base + (int64_t)low_bits(marked->marks[number], MARK_BITS);
}

/* Marks more than 3G apart have no ends within G of each other, and so are decided apart. */
void lsti_report_sites(const territory_t *territory, const marked_t *marked)
{
    const lst_index_t *index = territory->text.index;
    ends_t ends; /* its arrays are left unset */
    ends.territory = territory;
    ends.marked = marked;
    ends.request = territory->verifier->request;
    bool is_pam_first = ends.request->options.flags & LST_SEARCH_PAM_BEFORE;
    ends.reading = (reading_t){territory->text, marked->sets,
                               loose_part(ends.request, marked->sets.length, is_pam_first),
                               (marked->strand == REVERSE) != is_pam_first};
    int64_t gaps = marked->sets.most_gaps;
    for (size_t i = 0; i < marked->count;) {
        int64_t low = diagonal_at(marked, i), high = low;
        for (; i < marked->count && diagonal_at(marked, i) < high + 3 * gaps; i++) {
            high = diagonal_at(marked, i) + marked->width;
            if (i + PREFETCH_AHEAD < marked->count)
                prefetch(tape_address(index->alphabet, &index->tape,
                                      (uint64_t)diagonal_at(marked, i + PREFETCH_AHEAD)));
        }
        if (lsti_may_align(&territory->text, marked->sets, low - gaps, high + gaps))
            decide_diagonals(&ends, low - gaps, high + gaps);
    }
}
