#include "sequence_map.h"

#include "plugin.h"

__typeof__(bns_pos2rid) sequence_at __asm__("__wrap_bns_pos2rid");
__typeof__(bns_pos2rid) libbwa_sequence_at __asm__("__real_bns_pos2rid");

/* The row is cut into about twice as many stretches as there are sequences. */
static struct {
    const bntseq_t *layout;
    unsigned stretch_bits;
    int32_t *firsts; /* the sequence in which each stretch starts, and the last sequence */
} map;

void sequence_map_open(const bntseq_t *layout)
{
    map.stretch_bits = 0;
    while (layout->l_pac >> map.stretch_bits > 2 * (int64_t)layout->n_seqs)
        map.stretch_bits++;
    int64_t stretches = (layout->l_pac >> map.stretch_bits) + 2;
    map.firsts = allocate((size_t)stretches, sizeof *map.firsts);
    for (int64_t stretch = 0, number = 0; stretch < stretches; stretch++) {
        while (number + 1 < layout->n_seqs &&
               layout->anns[number + 1].offset <= stretch << map.stretch_bits)
            number++;
        map.firsts[stretch] = (int32_t)number;
    }
    map.layout = layout;
}

void sequence_map_close(void)
{
    free(map.firsts);
    map.layout = NULL;
}

int sequence_at(const bntseq_t *layout, int64_t position)
{
    if (layout != map.layout || position < 0 || position >= layout->l_pac)
        return libbwa_sequence_at(layout, position);
    const int32_t *first = &map.firsts[position >> map.stretch_bits];
    int number = *first;
    for (int left = first[1] - number + 1; left > 1; left -= left / 2)
        number += layout->anns[number + left / 2].offset <= position ? left / 2 : 0;
    return number;
}
