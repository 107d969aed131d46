/* The steps of BWA-MEM for one chunk of reads. They are libbwa's, but for the seeding:
 *
 *     for each block, on threads    seed it; for each read, chain and extend its seeds into regions
 *     once, if they are pairs       estimate the insert sizes from their regions
 *     for each block, on threads    rescue mates, choose regions and write SAM
 *
 * One read is too little work to overlap cache misses, which is why a whole block is seeded first.
 * The linker's --wrap then sends libbwa's questions about seeds here, where the answers are ready.
 */
#include "aligner.h"

#include "program/progress.h"
#include "scratch.h"
#include "seeder.h"
#include "sequence_map.h"

#include <bwa/utils.h>
#include <string.h>

/* Enough bases for full batches, and few enough that a block's seeds stay in the cache. */
enum { BLOCK_BASES = 1 << 16 };

typedef struct {
    block_seeder_t *seeder;
    void *scratch;
} aligning_thread_t;

struct aligner {
    const reference_t *reference;
    const mem_opt_t *options;
    const mem_pestat_t *insert_sizes;
    aligning_thread_t *threads;
    int64_t reads_so_far; /* bwa breaks ties by a read's number */
    double serial_seconds;
};

typedef struct {
    size_t first, end;
    ARRAY(mem_alnreg_t) regions; /* of its reads, one after another */
} read_block_t;

/* Single reads, or pairs. */
typedef struct {
    const aligner_t *aligner;
    mem_opt_t options;
    bseq1_t *reads;
    size_t together; /* 2 for pairs, and otherwise 1 */
    ARRAY(read_block_t) blocks;
    mem_alnreg_v *regions; /* of each read, within its block's */
    mem_pestat_t insert_sizes[4];
} alignment_run_t;

/* ---- libbwa's questions. They have no argument that could carry the answers. ---- */

static _Thread_local read_seeds_t current_seeds;
static _Thread_local seed_place_t latest_place;

__typeof__(bwt_smem1) serve_seeds __asm__("__wrap_bwt_smem1");
__typeof__(bwt_sa) serve_position __asm__("__wrap_bwt_sa");
__typeof__(bns_intv2rid) serve_sequence __asm__("__wrap_bns_intv2rid");
__typeof__(bns_intv2rid) libbwa_sequence_of __asm__("__real_bns_intv2rid");

/* bwa pools and sorts the seeds of all rounds, so its first question gets them all, and its options
 * are set so that it asks no other. */
int serve_seeds(const bwt_t *bwt, int length, const uint8_t *codes, int position, int min_count,
                bwtintv_v *seeds, bwtintv_v *buffers[2])
{
    (void)bwt, (void)codes, (void)position, (void)buffers;
    if (min_count > 1)
        fail("this libbwa does not ask for seeds as release 0.7.17 does");
    seeds->a = reserve(seeds->a, &seeds->m, current_seeds.count + 1, sizeof *seeds->a);
    memcpy(seeds->a, current_seeds.at, current_seeds.count * sizeof *seeds->a);
    seeds->n = current_seeds.count;
    return length;
}

bwtint_t serve_position(const bwt_t *bwt, bwtint_t number)
{
    (void)bwt;
    latest_place = current_seeds.places[number];
    return latest_place.position;
}

/* It asks this about each position that it has just been given. */
int serve_sequence(const bntseq_t *layout, int64_t start, int64_t end)
{
    return (uint64_t)start == latest_place.position ? (int)latest_place.sequence
                                                    : libbwa_sequence_of(layout, start, end);
}

/* ---- The steps ---- */

static void keep_sam(const aligning_thread_t *thread, bseq1_t *read)
{
    if (!scratch_holds(thread->scratch, read->sam))
        return;
    size_t size = strlen(read->sam) + 1, capacity = 0;
    read->sam = memcpy(reserve(NULL, &capacity, size, 1), read->sam, size);
}

static void align_read(alignment_run_t *run, const aligning_thread_t *thread, read_block_t *block,
                       size_t number)
{
    const reference_t *reference = run->aligner->reference;
    bseq1_t *read = &run->reads[number];
    if (bwa_verbose >= VERBOSE_DEBUG)
        printf("=====> Processing read '%s'%s <=====\n", read->name,
               run->together == 1 ? ""
               : number % 2       ? "/2"
                                  : "/1");
    current_seeds = seeder_next(thread->seeder);
    scratch_open(thread->scratch);
    mem_alnreg_v regions = mem_align1_core(&run->options, NULL, &reference->layout, reference->pac,
                                           read->l_seq, read->seq, NULL);
    scratch_close();
    if ((run->regions[number].n = regions.n) > 0) {
        array_reserve(&block->regions, block->regions.count + regions.n);
        memcpy(block->regions.at + block->regions.count, regions.a, regions.n * sizeof *regions.a);
        block->regions.count += regions.n;
    }
    if (!scratch_holds(thread->scratch, regions.a))
        free(regions.a);
}

static void align_block(void *context, long number, int thread_number)
{
    alignment_run_t *run = context;
    const aligning_thread_t *thread = &run->aligner->threads[thread_number];
    read_block_t *block = &run->blocks.at[number];
    seeder_seed_block(thread->seeder, run->reads + block->first, block->end - block->first);
    array_reserve(&block->regions, 1); /* never NULL */
    for (size_t read = block->first; read < block->end; read++)
        align_read(run, thread, block, read);
    for (size_t read = block->first, done = 0; read < block->end; done += run->regions[read++].n)
        run->regions[read].a = block->regions.at + done;
}

static void write_single(const alignment_run_t *run, size_t number)
{
    const reference_t *reference = run->aligner->reference;
    mem_alnreg_v *regions = &run->regions[number];
    mem_mark_primary_se(&run->options, (int)regions->n, regions->a,
                        run->aligner->reads_so_far + (int64_t)number);
    if (run->options.flag & MEM_F_PRIMARY5)
        mem_reorder_primary5(run->options.T, regions);
    mem_reg2sam(&run->options, &reference->layout, reference->pac, &run->reads[number], regions, 0,
                NULL);
}

/* bwa adds the regions that it rescues, so it gets copies that may grow. */
static void write_pair(const alignment_run_t *run, size_t first)
{
    const reference_t *reference = run->aligner->reference;
    mem_alnreg_v regions[2] = {{0}};
    for (size_t mate = 0; mate < 2; mate++) {
        const mem_alnreg_v *kept = &run->regions[first + mate];
        regions[mate].a = reserve(NULL, &regions[mate].m, kept->n + 1, sizeof *kept->a);
        memcpy(regions[mate].a, kept->a, (regions[mate].n = kept->n) * sizeof *kept->a);
    }
    mem_sam_pe(&run->options, &reference->layout, reference->pac, run->insert_sizes,
               (uint64_t)(run->aligner->reads_so_far / 2) + first / 2, &run->reads[first], regions);
    free(regions[0].a);
    free(regions[1].a);
}

static void write_reads(const alignment_run_t *run, const aligning_thread_t *thread, size_t first)
{
    if (bwa_verbose >= VERBOSE_DEBUG)
        printf("=====> Finalizing read %s'%s' <=====\n", run->together == 2 ? "pair " : "",
               run->reads[first].name);
    scratch_open(thread->scratch);
    (run->together == 2 ? write_pair : write_single)(run, first);
    scratch_close();
    for (size_t read = first; read < first + run->together; read++)
        keep_sam(thread, &run->reads[read]);
}

/* What the first loop had in the cache is long gone. */
static void prefetch_read(const alignment_run_t *run, size_t number)
{
    const bseq1_t *read = &run->reads[number];
    const mem_alnreg_v *regions = &run->regions[number];
    for (size_t i = 0; i < regions->n && i < 2; i++) {
        prefetch_bases(run->aligner->reference,
                       (uint64_t)(regions->a[i].rb + regions->a[i].re) / 2);
        __builtin_prefetch(&run->aligner->reference->layout.anns[regions->a[i].rid]);
    }
    __builtin_prefetch(read->name);
    __builtin_prefetch(read->seq);
}

static void write_block(void *context, long number, int thread_number)
{
    enum { AHEAD = 4 };
    alignment_run_t *run = context;
    read_block_t *block = &run->blocks.at[number];
    for (size_t first = block->first, asked = first; first < block->end; first += run->together) {
        for (; asked < first + AHEAD && asked < block->end; asked++)
            prefetch_read(run, asked);
        write_reads(run, &run->aligner->threads[thread_number], first);
    }
}

/* No block parts a pair. */
static void cut_blocks(alignment_run_t *run, size_t count)
{
    for (size_t first = 0, end = 0; first < count; first = end) {
        for (size_t bases = 0; end < count && (bases < BLOCK_BASES || end % 2); end++)
            bases += (size_t)run->reads[end].l_seq + 1;
        array_push(&run->blocks, (read_block_t){first, .end = end});
    }
}

static void align(aligner_t *aligner, bseq1_t *reads, int count, bool paired)
{
    double cpu_start = cputime(), real_start = realtime();
    alignment_run_t run = {aligner, *aligner->options, .reads = reads, paired ? 2 : 1};
    run.options.flag = paired ? run.options.flag | MEM_F_PE : run.options.flag & ~MEM_F_PE;
    run.options.split_width = 0;
    run.options.max_mem_intv = 0;
    run.regions = allocate((size_t)count, sizeof *run.regions);
    cut_blocks(&run, (size_t)count);
    kt_for(run.options.n_threads, align_block, &run, (long)run.blocks.count);
    if (paired) {
        double start = thread_seconds();
        if (aligner->insert_sizes)
            memcpy(run.insert_sizes, aligner->insert_sizes, sizeof run.insert_sizes);
        else
            mem_pestat(&run.options, aligner->reference->layout.l_pac, count, run.regions,
                       run.insert_sizes);
        aligner->serial_seconds += thread_seconds() - start;
    }
    kt_for(run.options.n_threads, write_block, &run, (long)run.blocks.count);
    for (size_t i = 0; i < run.blocks.count; i++)
        free(run.blocks.at[i].regions.at);
    free(run.blocks.at);
    free(run.regions);
    aligner->reads_so_far += count;
    if (bwa_verbose >= VERBOSE_PROGRESS) /* bwa's own line, which people follow a run by */
        fprintf(stderr, "[M::mem_process_seqs] Processed %d reads in %.3f CPU sec, %.3f real sec\n",
                count, cputime() - cpu_start, realtime() - real_start);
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
    *aligner =
        (aligner_t){reference, options, insert_sizes,
                    .threads = allocate((size_t)options->n_threads, sizeof *aligner->threads)};
    for (int thread = 0; thread < options->n_threads; thread++)
        aligner->threads[thread] =
            (aligning_thread_t){seeder_new(reference, options), allocate(1, SCRATCH_BYTES)};
    sequence_map_open(&reference->layout);
    return aligner;
}

double aligner_free(aligner_t *aligner)
{
    double seconds = aligner->serial_seconds;
    sequence_map_close();
    for (int thread = 0; thread < aligner->options->n_threads; thread++) {
        seeder_free(aligner->threads[thread].seeder);
        free(aligner->threads[thread].scratch);
    }
    free(aligner->threads);
    free(aligner);
    return seconds;
}
