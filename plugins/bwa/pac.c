#include "pac.h"

#include <sys/mman.h>

/* A thread packs one huge page at a time, so that no two share a byte or a page fault. */
enum { HUGE_PAGE = 2 << 20, STRETCH = 4 * HUGE_PAGE };

typedef struct {
    uint64_t start, length; /* within its stretch */
} gap_t;

typedef ARRAY(gap_t) gaps_t;

typedef struct {
    const lst_index_t *index;
    const bntseq_t *layout;
    uint8_t *pac;
    gaps_t *gaps; /* of each stretch */
} pac_job_t;

static void note_gap(void *context, uint64_t start, uint64_t length)
{
    gaps_t *gaps = context;
    array_push(gaps, (gap_t){start, length});
}

static void pack_stretch(void *context, long stretch, int thread)
{
    (void)thread;
    const pac_job_t *packing = context;
    const bntseq_t *layout = packing->layout;
    int64_t start = stretch * STRETCH, end = start + STRETCH;
    ARRAY(lst_region_t) regions = {0};
    for (int i = bns_pos2rid(layout, start); i < layout->n_seqs && layout->anns[i].offset < end;
         i++) {
        int64_t from = start - layout->anns[i].offset, to = end - layout->anns[i].offset;
        array_push(&regions,
                   (lst_region_t){(uint64_t)i, (uint64_t)(from > 0 ? from : 0),
                                  (uint64_t)(to < layout->anns[i].len ? to : layout->anns[i].len)});
    }
    MUST(lst->extract_packed(packing->index, regions.at, regions.count, packing->pac + start / 4,
                             note_gap, &packing->gaps[stretch], &error));
    free(regions.at);
}

/* bwa takes the two lowest bits of lrand48, which by POSIX's formula repeat after this many. */
enum { PERIOD = 1 << 19 };

/* For each of the first `count` draws, a byte with it and the next three. For free. */
static uint8_t *draw_bytes(size_t count)
{
    uint8_t *bytes = allocate(count, 1), latest = 0;
    uint64_t state = RANDOM_SEED << 16 | 0x330e; /* as after srand48 */
    for (size_t draw = 0; draw < count + 3; draw++) {
        state = state * UINT64_C(0x5deece66d) + 0xb;
        latest = (uint8_t)((unsigned)latest << 2 | (state >> 17 & 3));
        if (draw >= 3)
            bytes[draw - 3] = latest;
    }
    return bytes;
}

/* `draw` is the number of the gap's first base among all that are drawn. */
static void fill_gap(uint8_t *pac, gap_t gap, const uint8_t *drawn, uint64_t draw)
{
    for (uint64_t at = gap.start, end = gap.start + gap.length; at < end;) {
        for (; at % 4 == 0 && at + 4 <= end; at += 4, draw += 4)
            pac[at / 4] = drawn[draw % PERIOD];
        if (at < end) {
            pac[at / 4] |= (uint8_t)(drawn[draw++ % PERIOD] >> 6 << shift_of_base(at));
            at++;
        }
    }
}

/* The same bases as bwa draws give the same alignments next to a gap. */
static void fill_gaps(const pac_job_t *packing, long stretches)
{
    uint8_t *drawn =
        draw_bytes(packing->layout->l_pac < PERIOD ? (size_t)packing->layout->l_pac : PERIOD);
    uint64_t draw = 0;
    for (long stretch = 0; stretch < stretches; stretch++) {
        const gaps_t *gaps = &packing->gaps[stretch];
        for (size_t i = 0; i < gaps->count; draw += gaps->at[i++].length)
            fill_gap(packing->pac + stretch * HUGE_PAGE, gaps->at[i], drawn, draw);
        free(gaps->at);
    }
    free(drawn);
}

/* With small pages, their faults take longer than filling them. The last bytes are zeros. */
static uint8_t *allocate_row(int64_t bases)
{
    enum { SLACK = 64 };
    size_t filled = (size_t)bases / 4;
    void *row;
    if (posix_memalign(&row, HUGE_PAGE, filled + SLACK) != 0)
        fail("out of memory");
#ifdef MADV_HUGEPAGE
    madvise(row, filled, MADV_HUGEPAGE);
#endif
    memset((char *)row + filled, 0, SLACK);
    return row;
}

uint8_t *pack_reference(const lst_index_t *index, const bntseq_t *layout, int threads)
{
    long stretches = (layout->l_pac + STRETCH - 1) / STRETCH;
    pac_job_t packing = {index, layout, allocate_row(layout->l_pac),
                         allocate((size_t)stretches, sizeof(gaps_t))};
    kt_for(threads, pack_stretch, &packing, stretches);
    fill_gaps(&packing, stretches);
    free(packing.gaps);
    return packing.pac;
}
