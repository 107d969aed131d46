#include "cli/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { MAX_WORD = 32, SHORTEST_PART = 3 };

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, substitutions and swaps of neighbours. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t rows = strlen(a), columns = strlen(b), cost[MAX_WORD][MAX_WORD];
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            size_t least = i + j;
            if (i > 0 && j > 0)
                least = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = smaller(least, cost[i - 2][j - 2] + 1);
            cost[i][j] = least;
        }
    return cost[rows][columns];
}

static bool is_part_of(const char *part, const char *whole)
{
    return strlen(part) >= SHORTEST_PART && strstr(whole, part);
}

void consider(suggestion_t *suggestion, const char *word)
{
    if (suggestion->length >= MAX_WORD || strlen(word) >= MAX_WORD)
        return;
    char typed[MAX_WORD] = "";
    for (size_t i = 0; i < suggestion->length; i++)
        typed[i] = (char)tolower((unsigned char)suggestion->typed[i]);

    size_t distance = edit_distance(typed, word);
    bool close = distance <= (strlen(word) + 2) / 3 && distance < strlen(word);
    if (!close && !is_part_of(typed, word) && !is_part_of(word, typed))
        return;
    if (!suggestion->best || distance < suggestion->distance) {
        suggestion->best = word;
        suggestion->distance = distance;
    }
}
