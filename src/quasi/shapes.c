/* Baker's parameterized suffix tree (section 2.1.1). A free letter is encoded as the distance back
 * to its previous occurrence, or as 0 if the string holds none, so two strings have one shape if
 * and only if they have one encoding. Each run of the text is a collection. */
#include "base/alphabet.h"
#include "base/sort.h"
#include "base/status.h"
#include "quasi/quasi_tree.h"

#include <lstrie/index.h>

#define FIXED_FLAG (UINT32_C(1) << 31) /* plus the letter's number; above every distance */
enum { LETTERS = 26, PIECE = 1 << 12 };

typedef struct {
    uint64_t sequence, start, first_string;
} shape_run_t;

struct lst_shapes {
    bool dna;
    uint32_t fixed; /* a bit for each letter */
    VECTOR(uint32_t) codes;
    VECTOR(shape_run_t) runs;
    VECTOR(uint64_t) run_lengths;
    lst_quasi_t *tree;
    lst_quasi_stats_t stats;
};

/* LETTERS or more for anything but a letter. */
static unsigned letter_number(char letter)
{
    return (unsigned)((unsigned char)letter | ('a' - 'A')) - 'a';
}

/* U is T in DNA. */
static unsigned in_target(const lst_shapes_t *shapes, unsigned letter)
{
    return shapes->dna && letter == 'U' - 'A' ? 'T' - 'A' : letter;
}

/* Where each letter last stood, plus one. */
typedef struct {
    uint64_t after[LETTERS];
} last_seen_t;

static uint32_t encode(last_seen_t *last, unsigned letter, uint64_t place)
{
    uint64_t distance = last->after[letter] ? place + 1 - last->after[letter] : 0;
    last->after[letter] = place + 1;
    return (uint32_t)distance;
}

static uint64_t shape_symbol(void *context, uint64_t string, uint64_t index)
{
    uint32_t code = ((const lst_shapes_t *)context)->codes.at[string + index];
    return code <= index || code >= FIXED_FLAG ? code : 0;
}

static bool add_letter(lst_shapes_t *shapes, last_seen_t *last, unsigned letter, shape_run_t at)
{
    const shape_run_t *run = shapes->runs.count ? vector_last(&shapes->runs) : NULL;
    if ((!run || run->sequence != at.sequence ||
         run->start + *vector_last(&shapes->run_lengths) != at.start) &&
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): no count wraps to 0
        !(vector_push(&shapes->runs, at) && vector_push(&shapes->run_lengths, 0)))
        return false;
    ++*vector_last(&shapes->run_lengths);
    bool is_fixed = shapes->fixed >> letter & 1 ||
                    (shapes->dna && letter == 'T' - 'A' && shapes->fixed >> ('U' - 'A') & 1);
    uint32_t code = is_fixed ? FIXED_FLAG + letter : encode(last, letter, at.first_string);
    return vector_push(&shapes->codes, code);
}

/* A distance that reaches back into an earlier run is longer than any index, and so reads as 0. */
static lst_status_t encode_text(lst_shapes_t *shapes, const lst_index_t *index, lst_error_t *error)
{
    const lst_stats_t *stats = lst_index_stats(index);
    uint8_t codes[256];
    lsti_reference_codes(alphabet_of(stats->alphabet), codes);
    last_seen_t last = {0};
    for (uint64_t number = 0; number < stats->sequences; number++) {
        lst_sequence_t sequence;
        TRY(lst_index_sequence(index, number, &sequence, error));
        for (uint64_t start = 0; start < sequence.length; start += PIECE) {
            char letters[PIECE];
            lst_region_t region = {number, start, min_u64(start + PIECE, sequence.length)};
            TRY(lst_extract_batch(index, &region, 1, LST_STRAND_FORWARD, LST_SPELL_AS_WRITTEN,
                                  letters, error));
            for (uint64_t i = 0; i < region.end - start; i++)
                if (codes[(uint8_t)letters[i]] % FOREIGN != GAP &&
                    !add_letter(shapes, &last, in_target(shapes, letter_number(letters[i])),
                                (shape_run_t){number, start + i, shapes->codes.count}))
                    return FAIL_MEMORY(error);
        }
    }
    return LST_OK;
}

static lst_status_t build(lst_shapes_t *shapes, const lst_index_t *index, const char *fixed,
                          const lst_quasi_options_t *options, lst_error_t *error)
{
    shapes->dna = lst_index_stats(index)->alphabet == LST_ALPHABET_DNA;
    for (const char *at = fixed; at && *at; at++) {
        if (letter_number(*at) >= LETTERS)
            return FAIL(error, LST_ERR_ARGUMENT, "the fixed letters '%.100s' are not all letters",
                        fixed);
        shapes->fixed |= 1U << letter_number(*at);
    }
    lst_quasi_options_t own;
    TRY(lsti_quasi_plan(&own, options, lst_index_stats(index)->matchable, sizeof(uint32_t), error));
    TRY(encode_text(shapes, index, error));
    TRY(lst_quasi_new(shapes->run_lengths.at, shapes->run_lengths.count, shape_symbol, shapes, &own,
                      &shapes->tree, error));
    vector_free(&shapes->run_lengths);
    shapes->stats = *lst_quasi_stats(shapes->tree);
    shapes->stats.bytes += vector_bytes(&shapes->codes) + vector_bytes(&shapes->runs);
    return LST_OK;
}

lst_status_t lst_shapes_new(const lst_index_t *index, const char *fixed,
                            const lst_quasi_options_t *options, lst_shapes_t **shapes,
                            lst_error_t *error)
{
    if (!(*shapes = calloc(1, sizeof **shapes)))
        return FAIL_MEMORY(error);
    lst_status_t status = build(*shapes, index, fixed, options, error);
    if (status != LST_OK) {
        lst_shapes_free(*shapes);
        *shapes = NULL;
    }
    return status;
}

void lst_shapes_free(lst_shapes_t *shapes)
{
    if (!shapes)
        return;
    lst_quasi_free(shapes->tree);
    vector_free(&shapes->codes);
    vector_free(&shapes->runs);
    vector_free(&shapes->run_lengths);
    free(shapes);
}

const lst_quasi_stats_t *lst_shapes_stats(const lst_shapes_t *shapes)
{
    return &shapes->stats;
}

/* ---- Searching ---- */

/* A pattern's encoding, and then its strings with room to sort them. */
typedef VECTOR(uint64_t) numbers_t;

static bool find_shape(const lst_shapes_t *shapes, lst_query_t pattern, numbers_t *numbers)
{
    numbers->count = 0;
    if (pattern.length == 0 || pattern.length > shapes->codes.count)
        return true;
    if (!vector_reserve(numbers, pattern.length))
        return false;
    last_seen_t last = {0};
    for (uint64_t i = 0; i < pattern.length; i++) {
        unsigned letter = letter_number(((const char *)pattern.symbols)[i]);
        if (letter >= LETTERS)
            return true;
        numbers->at[i] = shapes->fixed >> letter & 1 ? FIXED_FLAG + in_target(shapes, letter)
                                                     : encode(&last, letter, i);
    }
    lst_quasi_range_t found = lst_quasi_find(shapes->tree, numbers->at, pattern.length);
    if (!vector_reserve(numbers, 2 * found.count))
        return false;
    for (; numbers->count < found.count; numbers->count++)
        numbers->at[numbers->count] = found.strings[numbers->count];
    lsti_sort_numbers(numbers->at, numbers->at + found.count, found.count, 0);
    return true;
}

static lst_hit_t hit_of(const lst_shapes_t *shapes, uint64_t string)
{
    const shape_run_t *run = shapes->runs.at;
    for (size_t count = shapes->runs.count; count > 1; count -= count / 2)
        if (run[count / 2].first_string <= string)
            run += count / 2;
    return (lst_hit_t){run->sequence, run->start + string - run->first_string, LST_STRAND_FORWARD,
                       0};
}

/* False if the receiver cancels. */
static bool list_hits(const lst_shapes_t *shapes, const numbers_t *strings, lst_listing_t listing,
                      lst_listing_fn receive, void *context)
{
    enum { AT_ONCE = 256 };
    lst_hit_t hits[AT_ONCE];
    listing.hits = hits;
    size_t done = 0;
    do {
        for (listing.count = 0; listing.count < AT_ONCE && done < strings->count;)
            hits[listing.count++] = hit_of(shapes, strings->at[done++]);
        if (receive(context, &listing))
            return false;
    } while (done < strings->count);
    return true;
}

lst_status_t lst_shapes_search(const lst_shapes_t *shapes, const lst_query_t *patterns,
                               size_t count, lst_listing_fn receive, void *context,
                               lst_error_t *error)
{
    numbers_t strings = {0};
    lst_status_t status = LST_OK;
    for (size_t i = 0; i < count && status == LST_OK; i++) {
        if (!find_shape(shapes, patterns[i], &strings))
            status = FAIL_MEMORY(error);
        else if (!list_hits(shapes, &strings,
                            (lst_listing_t){i, strings.count, .length = patterns[i].length},
                            receive, context))
            status = FAIL(error, LST_ERR_CANCELLED, "the search was cancelled");
    }
    vector_free(&strings);
    return status;
}
