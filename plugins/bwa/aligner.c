/* The linker's --wrap sends four of libbwa's calls here.
 *
 * mem_process_seqs first runs kt_for over the reads, and asks for each read's seeds through
 * bwt_smem1, bwt_seed_strategy1 and bwt_sa. One read is too little work to overlap cache misses. So
 * our kt_for hands each thread a block of reads, seeds the block, and only then lets bwa loose on
 * it; the other three look the answers up. */
#include "aligner.h"

#include "seeder.h"

#include <string.h>

/* Enough bases for full batches, and few enough that a block's seeds stay in the cache. */
enum { BLOCK_BASES = 1 << 16 };

struct aligner {
    const reference_t *reference;
    const mem_opt_t *options;
    const mem_pestat_t *insert_sizes;
    seeder_t **seeders;   /* one for each thread */
    int64_t reads_so_far; /* bwa breaks ties by a read's number */
};

/* The first pass of one call of mem_process_seqs. Its items are reads, or pairs of them. */
typedef struct {
    const aligner_t *aligner;
    const bseq1_t *reads;
    size_t reads_per_item;
    ARRAY(size_t) block_starts; /* in items, with the end of the last block */
    work_fn align_item;
    void *bwa_context;
} pass_t;

/* The wrapped functions have no argument that could carry these. */
static _Thread_local pass_t *pending_pass;
static _Thread_local struct {
    seeder_t *seeder;
    const bseq1_t *block;
    size_t first, end;    /* the reads of the block that bwa is working on */
    const uint8_t *codes; /* of the read whose seeds follow */
    read_seeds_t seeds;
} current;

void real_kt_for(int threads, work_fn work, void *context, long count) __asm__("__real_kt_for");
__typeof__(kt_for) run_in_blocks __asm__("__wrap_kt_for");
__typeof__(bwt_smem1) serve_smems __asm__("__wrap_bwt_smem1");
__typeof__(bwt_seed_strategy1) serve_tile __asm__("__wrap_bwt_seed_strategy1");
__typeof__(bwt_sa) serve_position __asm__("__wrap_bwt_sa");

static read_seeds_t *seeds_of(const uint8_t *codes)
{
    if (codes == current.codes)
        return &current.seeds;
    size_t read = current.first;
    while (read < current.end && (const uint8_t *)current.block[read].seq != codes)
        read++;
    if (read == current.end)
        fail("this libbwa does not ask for seeds as release 0.7.17 does");
    current.codes = codes;
    current.seeds = seeder_locate(current.seeder, read);
    return &current.seeds;
}

/* bwa pools and sorts the answers of a round, so its first question gets them all. */
int serve_smems(const bwt_t *bwt, int length, const uint8_t *codes, int position, int min_count,
                bwtintv_v *smems, bwtintv_v *scratch[2])
{
    (void)bwt, (void)position, (void)scratch;
    interval_list_t *list = &seeds_of(codes)->rounds[min_count > 1 ? ROUND_RESEED : ROUND_SMEM];
    smems->a = reserve(smems->a, &smems->m, list->count, sizeof *smems->a);
    memcpy(smems->a, list->at, list->count * sizeof *smems->a);
    smems->n = list->count;
    list->count = 0;
    return length;
}

int serve_tile(const bwt_t *bwt, int length, const uint8_t *codes, int position, int min_length,
               int max_count, bwtintv_t *tile)
{
    (void)bwt, (void)position, (void)min_length, (void)max_count;
    interval_list_t *list = &seeds_of(codes)->rounds[ROUND_TILE];
    if (list->count == 0) {
        *tile = (bwtintv_t){0};
        return length;
    }
    *tile = *list->at++;
    list->count--;
    return (int)(uint32_t)tile->info;
}

bwtint_t serve_position(const bwt_t *bwt, bwtint_t number)
{
    (void)bwt;
    return current.seeds.positions[number];
}

static void align_block(void *context, long block, int thread)
{
    const pass_t *pass = context;
    size_t first = pass->block_starts.at[block], end = pass->block_starts.at[block + 1];
    current.seeder = pass->aligner->seeders[thread];
    current.block = pass->reads + first * pass->reads_per_item;
    current.codes = NULL;
    seeder_seed_block(current.seeder, current.block, (end - first) * pass->reads_per_item);
    for (size_t item = first; item < end; item++) {
        current.first = (item - first) * pass->reads_per_item;
        current.end = current.first + pass->reads_per_item;
        pass->align_item(pass->bwa_context, (long)item, thread);
    }
}

static void cut_blocks(pass_t *pass, size_t items)
{
    size_t bases = BLOCK_BASES;
    for (size_t item = 0; item < items; item++) {
        if (bases >= BLOCK_BASES) {
            array_push(&pass->block_starts, item);
            bases = 0;
        }
        for (size_t mate = 0; mate < pass->reads_per_item; mate++)
            bases += (size_t)pass->reads[item * pass->reads_per_item + mate].l_seq + 1;
    }
    array_push(&pass->block_starts, items);
}

void run_in_blocks(int threads, work_fn work, void *context, long count)
{
    pass_t *pass = pending_pass;
    pending_pass = NULL;
    if (!pass) { /* a loop that needs no seeds */
        real_kt_for(threads, work, context, count);
        return;
    }
    pass->align_item = work;
    pass->bwa_context = context;
    cut_blocks(pass, (size_t)count);
    real_kt_for(threads, align_block, pass, (long)pass->block_starts.count - 1);
    free(pass->block_starts.at);
}

static void align(aligner_t *aligner, bseq1_t *reads, int count, bool paired)
{
    mem_opt_t options = *aligner->options;
    options.flag = paired ? options.flag | MEM_F_PE : options.flag & ~MEM_F_PE;
    pass_t pass = {.aligner = aligner, .reads = reads, .reads_per_item = paired ? 2 : 1};
    pending_pass = &pass;
    mem_process_seqs(&options, NULL, &aligner->reference->layout, aligner->reference->pac,
                     aligner->reads_so_far, count, reads, aligner->insert_sizes);
    pending_pass = NULL;
    aligner->reads_so_far += count;
}

/* With -p, neighbours of one name are a pair and every other read is single. */
static void align_interleaved(aligner_t *aligner, bseq1_t *reads, int count)
{
    bseq1_t *groups[2];
    int sizes[2];
    bseq_classify(count, reads, sizes, groups);
    for (int paired = 0; paired < 2; paired++) {
        if (sizes[paired] > 0)
            align(aligner, groups[paired], sizes[paired], paired);
        for (int i = 0; i < sizes[paired]; i++)
            reads[groups[paired][i].id].sam = groups[paired][i].sam;
        free(groups[paired]);
    }
}

void aligner_run(aligner_t *aligner, bseq1_t *reads, size_t count)
{
    if (aligner->options->flag & MEM_F_SMARTPE)
        align_interleaved(aligner, reads, (int)count);
    else
        align(aligner, reads, (int)count, aligner->options->flag & MEM_F_PE);
}

aligner_t *aligner_new(const reference_t *reference, const mem_opt_t *options,
                       const mem_pestat_t *insert_sizes)
{
    aligner_t *aligner = allocate(1, sizeof *aligner);
    *aligner = (aligner_t){reference, options, insert_sizes,
                           allocate((size_t)options->n_threads, sizeof(seeder_t *)), 0};
    for (int thread = 0; thread < options->n_threads; thread++)
        aligner->seeders[thread] = seeder_new(reference, options);
    return aligner;
}

void aligner_free(aligner_t *aligner)
{
    for (int thread = 0; thread < aligner->options->n_threads; thread++)
        seeder_free(aligner->seeders[thread]);
    free(aligner->seeders);
    free(aligner);
}
