/* libbwa's headers, and what libbwa.a defines without declaring it in them. */
#ifndef LSTRIE_BWA_LIBBWA_H
#define LSTRIE_BWA_LIBBWA_H

#include <bwa/bwamem.h>

/* 0.7.18 added -u and -F. configure tells the releases apart, and defines LIBBWA_RELEASE. */
#ifdef MEM_F_XB
#define LIBBWA_HAS_0_7_18 1
#else
#define LIBBWA_HAS_0_7_18 0
#endif

/* The least bwa_verbose for each kind of message. */
enum { VERBOSE_WARNINGS = 2, VERBOSE_PROGRESS = 3, VERBOSE_DEBUG = 4 };

/* The code of a base that is none of A, C, G and T, in bwa as in lstrie. */
enum { AMBIGUOUS = 4 };

/* The steps of mem_process_seqs. The first gives the regions of the reference that a read aligns
 * to. The others choose among those, for a single read or a pair, and set `sam` in the reads. */
mem_alnreg_v mem_align1_core(const mem_opt_t *options, const bwt_t *bwt, const bntseq_t *layout,
                             const uint8_t *pac, int length, char *codes, void *buffers);
int mem_mark_primary_se(const mem_opt_t *options, int count, mem_alnreg_t *regions, int64_t number);
void mem_reorder_primary5(int least_score, mem_alnreg_v *regions);
void mem_reg2sam(const mem_opt_t *options, const bntseq_t *layout, const uint8_t *pac,
                 bseq1_t *read, mem_alnreg_v *regions, int flags, const mem_aln_t *mate);
int mem_sam_pe(const mem_opt_t *options, const bntseq_t *layout, const uint8_t *pac,
               const mem_pestat_t insert_sizes[4], uint64_t number, bseq1_t reads[2],
               mem_alnreg_v regions[2]);

/* Runs work(context, item, thread) for every item below `count`, on `threads` threads. */
typedef void (*work_fn)(void *context, long item, int thread);
void kt_for(int threads, work_fn work, void *context, long count);

/* Passes items through steps 0 to `steps` - 1. Each step sees one item at a time, in order. Step 0
 * makes them, and returns NULL when there are no more. */
void kt_pipeline(int threads, void *(*run_step)(void *context, int step, void *item), void *context,
                 int steps);

#endif
