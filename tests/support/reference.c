#include "support/reference.h"

#include "construct/builder.h"

#include <stdio.h>

static bool is_protein(const reference_t *reference)
{
    return reference->alphabet == LST_ALPHABET_PROTEIN;
}

static const char *letters_of(const reference_t *reference)
{
    return is_protein(reference) ? "ACDEFGHIKLMNOPQRSTUVWY" : "ACGT";
}

bool is_matchable(const reference_t *reference, char letter)
{
    return letter && strchr(letters_of(reference), letter);
}

char *reverse_complement(const char *text, size_t length)
{
    static const char letters[] = "ACGTRYKMBVDH", pairs[] = "TGCAYRMKVBHD";
    char *reversed = allocate(length + 1, 1);
    for (size_t i = 0; i < length; i++) {
        const char *found = strchr(letters, text[i]);
        reversed[length - 1 - i] = *(found ? &pairs[found - letters] : &text[i]);
    }
    return reversed;
}

lst_query_t query_of(const char *text)
{
    return (lst_query_t){text, strlen(text)};
}

reference_t reference_of(char *sequence)
{
    reference_t reference = {LST_ALPHABET_DNA, .count = 1};
    reference.sequences[0] = sequence;
    return reference;
}

void reference_add(reference_t *reference, char *sequence)
{
    reference->sequences[reference->count++] = sequence;
}

/* Overwrites part of `text` from `at` on with a piece of a sequence, and returns its length. */
static size_t paste_piece(uint64_t *seed, const reference_t *reference, char *text, size_t at)
{
    const char *source = reference->sequences[random_below(seed, reference->count)];
    size_t start = random_below(seed, 3) ? random_below(seed, strlen(source) + 1) : 0;
    size_t length = min_u64(strlen(source + start), strlen(text + at));
    if (random_below(seed, 2))
        length = random_below(seed, length + 1);
    char *reversed = reverse_complement(source + start, length);
    bool reverse = !is_protein(reference) && random_below(seed, 3) == 0;
    memmove(text + at, reverse ? reversed : source + start, length);
    free(reversed);
    return length;
}

static void blemish(uint64_t *seed, const reference_t *reference, char *text, size_t count)
{
    const char *letters = letters_of(reference);
    for (size_t length = strlen(text); length > 0 && count > 0; count--)
        text[random_below(seed, length)] =
            *(random_below(seed, 3) == 0 ? is_protein(reference) ? &"X*ZB"[count % 4] : "N"
                                         : &letters[random_below(seed, strlen(letters))]);
}

static char *random_sequence(uint64_t *seed, const reference_t *reference, size_t length)
{
    uint64_t kind = random_below(seed, 6);
    const char *few = is_protein(reference) ? "AILY" : "AT";
    if (kind == 0)
        return fibonacci_text(length);
    if (kind > 2)
        return random_text(seed, kind == 3 ? few : letters_of(reference), length);
    char *unit =
        random_text(seed, letters_of(reference), 1 + random_below(seed, kind == 1 ? 3 : 50));
    char *text = periodic_text(unit, length);
    free(unit);
    return text;
}

reference_t random_reference(uint64_t *seed, lst_alphabet_t alphabet, size_t length)
{
    reference_t reference = {.alphabet = alphabet};
    for (size_t count = 1 + random_below(seed, MOST_SEQUENCES - 2); count > 0; count--) {
        size_t size = random_below(seed, random_below(seed, 4) ? length + 1 : 8);
        char *text = reference.sequences[reference.count++] =
            random_sequence(seed, &reference, size);
        for (size_t copies = random_below(seed, 4); copies > 0; copies--)
            paste_piece(seed, &reference, text,
                        random_below(seed, 2) * random_below(seed, size + 1));
        blemish(seed, &reference, text, random_below(seed, 2) * random_below(seed, 5));
    }
    return reference;
}

void reference_free(reference_t *reference)
{
    while (reference->count > 0)
        free(reference->sequences[--reference->count]);
}

char *random_query(uint64_t *seed, const reference_t *reference, size_t length)
{
    char *query = random_text(seed, letters_of(reference), length);
    for (size_t at = 0; at < length; at += random_below(seed, 2))
        at += paste_piece(seed, reference, query, at);
    blemish(seed, reference, query, random_below(seed, 2) * random_below(seed, 4));
    return query;
}

shape_t random_shape(uint64_t *seed, lst_alphabet_t alphabet)
{
    shape_t shape = {.threads = random_below(seed, 8) == 0 ? 3 : 1};
    shape.jump_depth = (unsigned)random_below(seed, alphabet == LST_ALPHABET_PROTEIN ? 4 : 7);
    shape.shard_positions = random_below(seed, 2) * random_below(seed, 400);
    shape.task_leaves = random_below(seed, 2) * random_below(seed, 100);
    return shape;
}

shape_t random_sparse_shape(uint64_t *seed, lst_alphabet_t alphabet)
{
    shape_t shape = random_shape(seed, alphabet);
    unsigned shortest =
        alphabet == LST_ALPHABET_PROTEIN ? LST_MIN_SPARSE_PROTEIN : LST_MIN_SPARSE_DNA;
    shape.sparse = shortest + (unsigned)random_below(
                                  seed, random_below(seed, 4) ? 14 : LST_MAX_SPARSE + 1 - shortest);
    shape.pass_leaves = random_below(seed, 2) * random_below(seed, 2000);
    return shape;
}

shape_t random_collection_shape(uint64_t *seed, lst_alphabet_t alphabet)
{
    return (shape_t){.collection = random_sparse_shape(seed, alphabet).sparse};
}

lst_builder_t *builder_for(lst_alphabet_t alphabet, shape_t shape)
{
    lst_build_options_t options = {.size = sizeof options,
                                   .path = shape.path,
                                   .memory = UINT64_C(64) << 30,
                                   .threads = shape.threads,
                                   .alphabet = alphabet,
                                   .sparse = shape.sparse,
                                   .collection = shape.collection,
                                   .sequences_only = shape.sequences_only};
    lst_builder_t *builder;
    OK(lst_builder_new(&options, &builder, &error));
    builder->budget.jump_depth = shape.jump_depth;
    builder->budget.shard_positions = shape.shard_positions;
    builder->budget.task_leaves = shape.task_leaves;
    builder->budget.pass_leaves = shape.pass_leaves;
    builder->budget.cover_allowance = shape.cover_allowance;
    return builder;
}

lst_index_t *index_of(const reference_t *reference, shape_t shape)
{
    lst_builder_t *builder = builder_for(reference->alphabet, shape);
    for (size_t i = 0; i < reference->count; i++) {
        char name[32];
        snprintf(name, sizeof name, "s%zu of a test", i);
        const char *sequence = reference->sequences[i];
        OK(lst_builder_add(builder, name, sequence, strlen(sequence), &error));
    }
    lst_index_t *index;
    OK(lst_builder_finish(builder, &index, &error));
    lst_builder_free(builder);
    return index;
}

subject_t subject_of(reference_t reference, shape_t shape)
{
    subject_t subject = {reference, index_of(&reference, shape), NULL};
    OK(lst_workspace_new(subject.index, &subject.workspace, &error));
    return subject;
}

subject_t random_subject(uint64_t *seed, size_t length)
{
    lst_alphabet_t alphabet = random_below(seed, 4) ? LST_ALPHABET_DNA : LST_ALPHABET_PROTEIN;
    reference_t reference = random_reference(seed, alphabet, length);
    return subject_of(reference, random_shape(seed, alphabet));
}

void subject_free(subject_t *subject)
{
    lst_workspace_free(subject->workspace);
    lst_index_close(subject->index);
    reference_free(&subject->reference);
}

lst_strand_t random_strand(uint64_t *seed, const reference_t *reference)
{
    return (lst_strand_t)(random_below(seed, is_protein(reference) ? 2 : 4) % 3);
}

bool searches(const reference_t *reference, lst_strand_t asked, lst_strand_t strand)
{
    return (asked == LST_STRAND_BOTH || asked == strand) &&
           (strand == LST_STRAND_FORWARD || !is_protein(reference));
}

void add_hit(hits_t *hits, lst_hit_t hit)
{
    if ((hits->count & (hits->count - 1)) == 0) {
        lst_hit_t *grown = realloc(hits->at, (2 * hits->count + 1) * sizeof hit);
        REQUIRE(grown, "out of memory");
        hits->at = grown;
    }
    hits->at[hits->count++] = hit;
}

int compare_hits(const void *first, const void *second)
{
    const lst_hit_t *a = first, *b = second;
    if (a->sequence != b->sequence)
        return a->sequence < b->sequence ? -1 : 1;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    return (int)a->strand - (int)b->strand;
}

void require_hits(hits_t *found, hits_t *expected, const char *what)
{
    REQUIRE(found->count == expected->count, "%.300s: %zu hits, not %zu", what, found->count,
            expected->count);
    for (size_t i = 0; i < found->count; i++)
        REQUIRE(memcmp(&found->at[i], &expected->at[i], sizeof(lst_hit_t)) == 0,
                "%.300s: hit %zu differs", what, i);
    free(found->at);
    free(expected->at);
}

hits_t naive_scan(const reference_t *reference, const char *pattern, size_t length,
                  lst_strand_t strand)
{
    hits_t hits = {0};
    if (length == 0 || strspn(pattern, letters_of(reference)) < length)
        return hits;
    char *reversed = reverse_complement(pattern, length);
    for (size_t number = 0; number < reference->count; number++) {
        const char *text = reference->sequences[number];
        for (size_t start = 0, size = strlen(text); start + length <= size; start++)
            for (lst_strand_t on = LST_STRAND_FORWARD; on <= LST_STRAND_REVERSE; on++) {
                const char *wanted = on == LST_STRAND_FORWARD ? pattern : reversed;
                if (text[start] == wanted[0] && searches(reference, strand, on) &&
                    memcmp(text + start, wanted, length) == 0)
                    add_hit(&hits, (lst_hit_t){number, start, on, 0});
            }
    }
    free(reversed);
    return hits;
}

hits_t located_hits(const lst_index_t *index, const lst_match_t *match)
{
    hits_t hits = {allocate(match->count + 1, sizeof(lst_hit_t)), match->count};
    OK(lst_locate(index, &(lst_slice_t){match, 0, 1, match->count}, hits.at, &error));
    return hits;
}

static int gather_listing(void *hits, const lst_listing_t *listing)
{
    for (size_t i = 0; i < listing->count; i++)
        add_hit(hits, listing->hits[i]);
    return 0;
}

hits_t listed_hits(lst_workspace_t *workspace, const lst_match_t *match, uint64_t max_hits)
{
    hits_t hits = {0};
    OK(lst_list_hits(workspace, match, 1, max_hits, gather_listing, &hits, &error));
    return hits;
}
