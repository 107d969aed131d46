/* An axis of a dot plot: sequences laid end to end. However many they are, it remembers only the
 * few hundred that can show: the wide ones, and evenly spaced landmarks among the rest. */
#ifndef LSTRIE_CLI_PLOT_AXIS_H
#define LSTRIE_CLI_PLOT_AXIS_H

#include "program/buffer.h"

#include <stdbool.h>

typedef struct {
    char *name;
    uint64_t start, length;
} axis_sequence_t;

/* A zeroed one is empty. */
typedef struct {
    uint64_t sequences, length;
    ARRAY(axis_sequence_t) kept;
} axis_t;

void axis_add(axis_t *axis, const char *name, size_t name_length, uint64_t length);

/* Forgets the sequences that later ones have made too small. */
void axis_prune(axis_t *axis);

/* Whether a sequence's bounds would lie far enough apart to be told from each other. */
bool is_wide(const axis_t *axis, const axis_sequence_t *sequence);

void axis_free(axis_t *axis);

#endif
