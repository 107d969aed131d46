/* The baseline that tells what the LST itself costs: a suffix array from libdivsufsort, under a
 * jump table as deep as lstrie's, searched in prefetching batches on huge pages.
 *
 * It is made as fast as this one job allows. The text is packed at two bits a base, a 31-mer is one
 * integer, and suffixes that meet an N or the end within 31 bases are left out. */
#include <divsufsort.h>
#include <string.h>

#include "contender.h"

/* k-mers searched together. Fewer leave memory idle while a batch's longest searches finish, and
 * more push the prefetched lines out of the cache. */
#define BATCH 128

#define KEY_BITS (2 * KMER_LENGTH)

/* Two binary searches in a row: for the first suffix at or above `key`, and then, if that one
 * equals it, for the first above. The first narrows the second's range on its way. */
typedef struct search {
    uint64_t key;
    uint32_t low, high;
    uint32_t equal_end; /* past the last suffix seen to equal the key, or 0 */
    uint32_t above;     /* the first suffix seen to be above the key */
    uint32_t first;     /* the first search's result */
    uint32_t probe;     /* the text position to compare next */
    bool second;
} search_t;

typedef struct suffix_array {
    uint8_t *text; /* four bases a byte, the first in the high bits */
    saidx_t *suffixes;
    uint32_t *jump;
    unsigned jump_shift; /* takes a key to its entry of the jump table */
    search_t searches[2 * BATCH];
} suffix_array_t;

static inline uint64_t big_endian_word(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return __builtin_bswap64(word);
}

static inline uint64_t key_at(const suffix_array_t *array, uint32_t position)
{
    const uint8_t *bytes = array->text + position / 4;
    unsigned shift = position % 4 * 2;
    uint64_t word = big_endian_word(bytes) << shift | (uint64_t)bytes[8] >> (8 - shift);
    return word >> (64 - KEY_BITS);
}

static inline uint64_t key_of(const kmer_t *kmer)
{
    uint64_t key = 0;
    for (size_t i = 0; i < sizeof kmer->codes; i += 8) {
        uint64_t word = big_endian_word(kmer->codes + i);
        word = (word | word >> 6) & 0x000f000f000f000f;
        key = key << 16 | word * 0x0001001001001000 >> 48;
    }
    return key >> (64 - KEY_BITS);
}

static inline uint64_t reverse_complement(uint64_t key)
{
    key = (key & 0x3333333333333333) << 2 | (key >> 2 & 0x3333333333333333);
    key = (key & 0x0f0f0f0f0f0f0f0f) << 4 | (key >> 4 & 0x0f0f0f0f0f0f0f0f);
    return ~__builtin_bswap64(key) >> (64 - KEY_BITS);
}

/* ---- Building ---- */

static void pack_text(suffix_array_t *array, const reference_t *reference)
{
    array->text = allocate(reference->length / 4 + 16, 1);
    for (size_t i = 0; i < reference->length; i++)
        array->text[i / 4] |= (uint8_t)((reference->codes[i] & 3) << (6 - i % 4 * 2));
}

/* Returns how many suffixes are kept. */
static size_t sort_suffixes(suffix_array_t *array, const reference_t *reference)
{
    array->suffixes = allocate(reference->length, sizeof *array->suffixes);
    if (divsufsort(reference->codes, array->suffixes, (saidx_t)reference->length) != 0)
        die("divsufsort failed");

    bool *starts_kmer = allocate(reference->length, sizeof *starts_kmer);
    for (size_t i = reference->length, run = 0; i-- > 0;) {
        run = reference->codes[i] == NOT_A_BASE ? 0 : run + 1;
        starts_kmer[i] = run >= KMER_LENGTH;
    }
    size_t kept = 0;
    for (size_t i = 0; i < reference->length; i++) {
        array->suffixes[kept] = array->suffixes[i];
        kept += starts_kmer[array->suffixes[i]];
    }
    free(starts_kmer);
    return kept;
}

static void *build(const reference_t *reference)
{
    suffix_array_t *array = allocate(1, sizeof *array);
    pack_text(array, reference);
    size_t suffixes = sort_suffixes(array, reference);

    unsigned jump_bits = 2 * (unsigned)lst_index_stats(reference->index)->jump_depth;
    size_t entries = (size_t)1 << jump_bits;
    array->jump_shift = KEY_BITS - jump_bits;
    array->jump = allocate(entries + 1, sizeof *array->jump);
    for (size_t i = 0; i < suffixes; i++)
        array->jump[(key_at(array, (uint32_t)array->suffixes[i]) >> array->jump_shift) + 1]++;
    for (size_t i = 0; i < entries; i++)
        array->jump[i + 1] += array->jump[i];
    return array;
}

static void destroy(void *state)
{
    suffix_array_t *array = state;
    free(array->text);
    free(array->suffixes);
    free(array->jump);
    free(array);
}

/* ---- Searching. Each pass over a batch prefetches what the next pass reads. ---- */

static inline uint32_t middle_of(const search_t *search)
{
    return (search->low + search->high) / 2;
}

static inline void start_search(const suffix_array_t *array, search_t *search, uint64_t key)
{
    *search = (search_t){.key = key};
    __builtin_prefetch(&array->jump[key >> array->jump_shift]);
}

/* This and the next return whether the search goes on. */
static inline bool jump(const suffix_array_t *array, search_t *search)
{
    const uint32_t *bucket = &array->jump[search->key >> array->jump_shift];
    search->low = bucket[0];
    search->high = search->above = bucket[1];
    __builtin_prefetch(&array->suffixes[middle_of(search)]);
    return search->low < search->high;
}

/* `mask` is all ones or all zeros. A branch here would be mispredicted half of the time. */
static inline uint32_t choose(uint32_t mask, uint32_t if_ones, uint32_t if_zeros)
{
    return (if_ones & mask) | (if_zeros & ~mask);
}

static inline bool halve(const suffix_array_t *array, search_t *search)
{
    uint32_t middle = middle_of(search);
    uint64_t key = key_at(array, search->probe);
    uint32_t below = -(uint32_t)(key < search->key + search->second);
    uint32_t newly_equal = -(uint32_t)((key == search->key) & (search->equal_end == 0));
    search->low = choose(below, middle + 1, search->low);
    search->high = choose(below, search->high, middle);
    search->above = choose(-(uint32_t)(key > search->key), middle, search->above);
    search->equal_end = choose(newly_equal, middle + 1, search->equal_end);

    if ((search->low == search->high) & (search->equal_end != 0) & !search->second) {
        search->first = search->low;
        search->low = search->equal_end;
        search->high = search->above;
        search->second = true;
    }
    __builtin_prefetch(&array->suffixes[middle_of(search)]);
    return search->low < search->high;
}

static void run_searches(suffix_array_t *array, size_t count)
{
    search_t *active[2 * BATCH];
    size_t remaining = 0;
    for (size_t i = 0; i < count; i++) {
        active[remaining] = &array->searches[i];
        remaining += jump(array, &array->searches[i]);
    }
    while (remaining) {
        for (size_t i = 0; i < remaining; i++) {
            active[i]->probe = (uint32_t)array->suffixes[middle_of(active[i])];
            __builtin_prefetch(array->text + active[i]->probe / 4);
        }
        size_t kept = 0;
        for (size_t i = 0; i < remaining; i++) {
            active[kept] = active[i];
            kept += halve(array, active[i]);
        }
        remaining = kept;
    }
}

static inline uint32_t count_of(const search_t *search)
{
    return search->second ? search->low - search->first : 0;
}

static void look_up_batch(suffix_array_t *array, const kmer_t *kmers, size_t count,
                          answer_t *answers)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t key = key_of(&kmers[i]);
        start_search(array, &array->searches[2 * i], key);
        start_search(array, &array->searches[2 * i + 1], reverse_complement(key));
    }
    run_searches(array, 2 * count);
    for (size_t i = 0; i < count; i++) {
        const search_t *strands = &array->searches[2 * i];
        bool reverse = !strands[0].second;
        answers[i] = (answer_t){(uint64_t)count_of(&strands[0]) + count_of(&strands[1]),
                                (uint32_t)array->suffixes[strands[reverse].first], reverse};
    }
}

static void look_up(void *array, const kmer_t *kmers, size_t count, answer_t *answers)
{
    for (size_t i = 0; i < count; i += BATCH)
        look_up_batch(array, kmers + i, count - i < BATCH ? count - i : BATCH, answers + i);
}

const contender_t suffix_array_contender = {"suffix-array", build, look_up, NULL, destroy};
