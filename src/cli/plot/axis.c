#include "cli/plot/axis.h"

enum { MOST_WIDE = 128, MOST_LANDMARKS = 32, PRUNED_AT = 1024 };

bool is_wide(const axis_t *axis, const axis_sequence_t *sequence)
{
    return sequence->length > 0 && sequence->length * MOST_WIDE >= axis->length;
}

/* It holds a multiple of a power of two. As the axis grows, landmarks therefore only drop out. */
static bool is_landmark(const axis_t *axis, const axis_sequence_t *sequence)
{
    uint64_t spacing = 1;
    while (spacing * MOST_LANDMARKS < axis->length)
        spacing *= 2;
    return (-sequence->start & (spacing - 1)) < sequence->length;
}

static bool can_show(const axis_t *axis, const axis_sequence_t *sequence)
{
    return is_wide(axis, sequence) || is_landmark(axis, sequence);
}

void axis_prune(axis_t *axis)
{
    size_t count = 0;
    for (size_t i = 0; i < axis->kept.count; i++) {
        if (can_show(axis, &axis->kept.at[i]))
            axis->kept.at[count++] = axis->kept.at[i];
        else
            free(axis->kept.at[i].name);
    }
    axis->kept.count = count;
}

void axis_add(axis_t *axis, const char *name, size_t name_length, uint64_t length)
{
    axis_sequence_t sequence = {NULL, axis->length, length};
    axis->sequences++;
    axis->length += length;
    if (!can_show(axis, &sequence))
        return;
    sequence.name = format_string("%.*s", (int)name_length, name);
    array_push(&axis->kept, sequence);
    if (axis->kept.count == PRUNED_AT)
        axis_prune(axis);
}

void axis_free(axis_t *axis)
{
    for (size_t i = 0; i < axis->kept.count; i++)
        free(axis->kept.at[i].name);
    free(axis->kept.at);
}
