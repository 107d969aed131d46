#include "mappability/groups.h"

#include "base/processor.h"
#include "base/sort.h"
#include "base/vector.h"

enum {
    PASSES = 8,            /* of a large reference, whose entries then take a byte a symbol */
    MOST_BUCKET_BITS = 15, /* a pass that wrote to more places at once would outgrow the cache */
    MOST_SLICES = 64,
    BLOCK_WORDS = 32, /* of the chosen positions, which are filtered and then entered */
    BLOCKS_PER_POLL = 256,
};

typedef VECTOR(uint64_t) spare_t;

/* Each thread reads one slice of the reference, and has its own stretch of each bucket. */
typedef struct {
    work_t *work;
    grouping_t grouping;
    unsigned bucket_bits, slices;
    /* By slice and bucket: first how many entries there are, and in a pass where the next goes. */
    uint64_t *cursors;
    uint64_t total;
    span_t buckets; /* of the pass; none while they are being measured */
    pages_t entries;
    spare_t *spares; /* for each worker's sorts */
} sorter_t;

static uint64_t *cursors_of(const sorter_t *sorter, uint64_t slice)
{
    return sorter->cursors + (slice << sorter->bucket_bits);
}

/* Every pass asks this of every k-mer, so it looks at the first word of each strand alone. Their
 * product is the same whichever way the k-mer faces. */
SPECIALISED uint64_t bucket_of(const kmers_t *kmers, const column_set_t *key, unsigned bits,
                               uint64_t position)
{
    uint64_t forward = kmer_word(kmers, kmer_at(kmers, position, false), key, 0), reverse = 0;
    if (kmers->has_two_strands)
        reverse = kmer_word(kmers, kmer_at(kmers, position, true), key, 0);
    const uint64_t odd = UINT64_C(0xbf58476d1ce4e5b9);
    return (forward + odd) * (reverse + odd) >> (64 - bits);
}

SPECIALISED uint64_t hash_key(const kmers_t *kmers, const column_set_t *key, kmer_t kmer)
{
    uint64_t hash = 0;
    for (unsigned word = 0; word < kmers->words; word++)
        hash = mix_word(hash, kmer_word(kmers, kmer, key, word));
    return hash;
}

SPECIALISED uint64_t make_entry(const kmers_t *kmers, const column_set_t *key, uint64_t position)
{
    uint64_t hash = hash_key(kmers, key, kmer_at(kmers, position, false)), facing = FACES_FORWARD;
    if (kmers->has_two_strands) {
        uint64_t reverse = hash_key(kmers, key, kmer_at(kmers, position, true));
        facing =
            (uint64_t)(reverse < hash) * FACES_REVERSE + (uint64_t)(reverse == hash) * FACES_BOTH;
        hash = min_u64(hash, reverse);
    }
    return hash_bits(hash, 64 - ENTRY_HASH_SHIFT) << ENTRY_HASH_SHIFT |
           facing << ENTRY_FACING_SHIFT | position;
}

/* Writes the k-mers of these words that belong to `buckets`, each as its bucket above its position.
 * Which do is as good as random, so no branch depends on it. */
SPECIALISED size_t filter_block(const sorter_t *sorter, const kmers_t *kmers, span_t words,
                                span_t buckets, uint64_t *restrict kept)
{
    const uint64_t *chosen = sorter->grouping.chosen->at;
    size_t count = 0;
    for (uint64_t word = words.start; word < words.end; word++) {
        for (uint64_t bits = chosen[word]; bits; bits &= bits - 1) {
            uint64_t position = word * POSITIONS_PER_WORD + (unsigned)__builtin_ctzll(bits);
            uint64_t bucket = bucket_of(kmers, sorter->grouping.key, sorter->bucket_bits, position);
            kept[count] = bucket << ENTRY_HASH_SHIFT | position;
            count += bucket - buckets.start < buckets.end - buckets.start;
        }
    }
    return count;
}

SPECIALISED void read_block(const sorter_t *sorter, const kmers_t *kmers, span_t words,
                            uint64_t *cursors)
{
    uint64_t kept[BLOCK_WORDS * POSITIONS_PER_WORD], *entries = sorter->entries.at;
    bool measures = sorter->buckets.end == 0;
    size_t count = filter_block(sorter, kmers, words,
                                measures ? (span_t){0, UINT64_MAX} : sorter->buckets, kept);
    for (size_t i = 0; i < count; i++) {
        uint64_t place = cursors[kept[i] >> ENTRY_HASH_SHIFT]++;
        if (!measures)
            entries[place] = make_entry(kmers, sorter->grouping.key, entry_position(kept[i]));
    }
}

/* The usual case, with what is constant in it spelt out for the compiler. */
FOR_NEWER_PROCESSORS static void read_block_of_two_strands(const sorter_t *sorter, span_t words,
                                                           uint64_t *cursors)
{
    kmers_t kmers = *sorter->grouping.kmers;
    kmers.alphabet = DNA;
    kmers.has_two_strands = true;
    kmers.word_bits = WORD_BITS;
    read_block(sorter, &kmers, words, cursors);
}

static lst_status_t read_slice(void *context, unsigned worker, uint64_t slice, lst_error_t *error)
{
    (void)worker;
    const sorter_t *sorter = context;
    const kmers_t *kmers = sorter->grouping.kmers;
    uint64_t words = kmers->positions / POSITIONS_PER_WORD;
    uint64_t start = words * slice / sorter->slices, end = words * (slice + 1) / sorter->slices;
    for (uint64_t blocks = 0; start < end; start += BLOCK_WORDS) {
        span_t block = {start, min_u64(start + BLOCK_WORDS, end)};
        if (kmers->has_two_strands && has_newer_processor())
            read_block_of_two_strands(sorter, block, cursors_of(sorter, slice));
        else
            read_block(sorter, kmers, block, cursors_of(sorter, slice));
        if (++blocks % BLOCKS_PER_POLL == 0)
            TRY(lsti_work_advance(sorter->work, 0, error));
    }
    return LST_OK;
}

/* The last slice's cursor has come to the end of each bucket. */
static lst_status_t sort_bucket(void *context, unsigned worker, uint64_t task, lst_error_t *error)
{
    const sorter_t *sorter = context;
    const uint64_t *ends = cursors_of(sorter, sorter->slices - 1) + sorter->buckets.start;
    uint64_t start = task > 0 ? ends[task - 1] : 0, count = ends[task] - start;
    if (count == 0)
        return LST_OK;
    uint64_t *entries = (uint64_t *)sorter->entries.at + start;
    spare_t *spare = &sorter->spares[worker];
    if (!vector_reserve(spare, count))
        return FAIL_MEMORY(error);
    lsti_sort_numbers(entries, spare->at, count, ENTRY_HASH_SHIFT);
    for (size_t first = 0, size; first < count; first += size) {
        size = group_size(entries + first, count - first);
        if (size > 1 || entry_facing(entries[first]) == FACES_BOTH)
            TRY(sorter->grouping.visit(sorter->grouping.context, worker, entries + first, size,
                                       error));
    }
    sorter->work->steps += count;
    return lsti_work_advance(sorter->work, (double)count / (double)sorter->total, error);
}

static uint64_t measured_size(const sorter_t *sorter, uint64_t bucket)
{
    uint64_t size = 0;
    for (unsigned slice = 0; slice < sorter->slices; slice++)
        size += cursors_of(sorter, slice)[bucket];
    return size;
}

uint64_t lsti_pass_capacity(const work_t *work)
{
    uint64_t positions = work->index->header.positions;
    return min_u64(positions, max_u64(work->tuning.pass_kmers, positions / PASSES));
}

/* Takes as many of the next buckets as fit, and sets their cursors. Returns their entries. */
static uint64_t plan_pass(sorter_t *sorter)
{
    uint64_t capacity = lsti_pass_capacity(sorter->work), count = 0;
    span_t *buckets = &sorter->buckets;
    for (buckets->start = buckets->end; buckets->end >> sorter->bucket_bits == 0; buckets->end++) {
        if (count > 0 && count + measured_size(sorter, buckets->end) > capacity)
            break;
        for (unsigned slice = 0; slice < sorter->slices; slice++) {
            uint64_t *cursor = &cursors_of(sorter, slice)[buckets->end], size = *cursor;
            *cursor = count;
            count += size;
        }
    }
    return count;
}

static lst_status_t run_passes(sorter_t *sorter, lst_error_t *error)
{
    work_t *work = sorter->work;
    TRY(run_tasks(work, sorter->slices, read_slice, sorter, error));
    for (uint64_t bucket = 0; bucket >> sorter->bucket_bits == 0; bucket++)
        sorter->total += measured_size(sorter, bucket);
    for (uint64_t done = 0, count; done < sorter->total; done += count) {
        count = plan_pass(sorter);
        if (!lsti_pages_reserve(&sorter->entries,
                                max_u64(count, lsti_pass_capacity(work)) * sizeof(uint64_t)))
            return FAIL_MEMORY(error);
        TRY(run_tasks(work, sorter->slices, read_slice, sorter, error));
        TRY(run_tasks(work, sorter->buckets.end - sorter->buckets.start, sort_bucket, sorter,
                      error));
    }
    return lsti_work_advance(work, sorter->total == 0, error);
}

lst_status_t lsti_visit_groups(work_t *work, grouping_t grouping, lst_error_t *error)
{
    uint64_t threads = work->options.threads;
    unsigned bits = bit_width(grouping.kmers->positions / work->tuning.bucket_kmers);
    sorter_t sorter = {work, grouping, (unsigned)min_u64(bits, MOST_BUCKET_BITS),
                       .slices = (unsigned)min_u64(threads, MOST_SLICES)};
    sorter.cursors = calloc((size_t)sorter.slices << sorter.bucket_bits, sizeof *sorter.cursors);
    sorter.spares = calloc(threads, sizeof *sorter.spares);
    lst_status_t status =
        sorter.cursors && sorter.spares ? run_passes(&sorter, error) : FAIL_MEMORY(error);
    for (uint64_t worker = 0; sorter.spares && worker < threads; worker++)
        vector_free(&sorter.spares[worker]);
    free(sorter.spares);
    free(sorter.cursors);
    lsti_pages_free(&sorter.entries);
    return status;
}
