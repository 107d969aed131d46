/* Finding the known word that a mistyped one was meant to be. */
#ifndef LSTRIE_CLI_SUGGEST_H
#define LSTRIE_CLI_SUGGEST_H

#include <stddef.h>

/* Set `typed` and `length`, zero the rest, and consider each known word. */
typedef struct suggestion {
    const char *typed;
    size_t length;
    const char *best; /* NULL while no word is close enough */
    size_t distance;
} suggestion_t;

void consider(suggestion_t *suggestion, const char *word);

#endif
