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
} packing_t;

static void note_gap(void *context, uint64_t start, uint64_t length)
{
    gaps_t *gaps = context;
    array_push(gaps, (gap_t){start, length});
}

static void pack_stretch(void *context, long stretch, int thread)
{
    (void)thread;
    const packing_t *packing = context;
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

/* The low bits of lrand48, by the formula that POSIX gives. A call for each N of a human genome
 * would take longer than all the rest. */
static inline unsigned draw_base(uint64_t *state)
{
    *state = *state * UINT64_C(0x5deece66d) + 0xb;
    return *state >> 17 & 3;
}

static uint64_t fill_gap(uint8_t *bytes, gap_t gap, uint64_t state)
{
    for (uint64_t at = gap.start, end = gap.start + gap.length; at < end;) {
        unsigned drawn = 0;
        do
            drawn |= draw_base(&state) << shift_of_base(at);
        while (++at % 4 != 0 && at < end);
        bytes[(at - 1) / 4] |= (uint8_t)drawn;
    }
    return state;
}

/* Drawing the same bases as bwa, in order and so on one thread, gives the same alignments next to a
 * gap. */
static void fill_gaps(const packing_t *packing, long stretches)
{
    uint64_t state = RANDOM_SEED << 16 | 0x330e; /* as after srand48 */
    for (long stretch = 0; stretch < stretches; stretch++) {
        const gaps_t *gaps = &packing->gaps[stretch];
        for (size_t i = 0; i < gaps->count; i++)
            state = fill_gap(packing->pac + stretch * HUGE_PAGE, gaps->at[i], state);
        free(gaps->at);
    }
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
    packing_t packing = {index, layout, allocate_row(layout->l_pac),
                         allocate((size_t)stretches, sizeof(gaps_t))};
    kt_for(threads, pack_stretch, &packing, stretches);
    fill_gaps(&packing, stretches);
    free(packing.gaps);
    return packing.pac;
}
