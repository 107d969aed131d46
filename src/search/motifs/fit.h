/* Fitting a motif to one site: how often each element repeats there, with the fewest mismatches. */
#ifndef LSTRIE_SEARCH_MOTIFS_FIT_H
#define LSTRIE_SEARCH_MOTIFS_FIT_H

#include "search/inexact/pattern.h"

typedef struct {
    const uint8_t *codes;
    uint32_t length;
    loose_t loose;       /* where it may mismatch */
    bool is_at[ANCHORS]; /* whether a class with that anchor may be left out */
} motif_site_t;

/* Starts zeroed. */
typedef struct {
    VECTOR(uint8_t) costs;
    VECTOR(uint16_t) choices; /* for each range, and each surplus after it: the surplus before */
    unsigned mismatches;      /* more than were allowed, if it does not fit */
    elements_t laid;          /* these two are for lsti_fit_pattern */
    bytes_t codes;
} fitting_t;

/* Sets `mismatches`. False if memory runs out. */
bool lsti_fit_motif(fitting_t *fitting, const element_t *elements, size_t count,
                    const motif_site_t *site, unsigned most_mismatches);

/* Makes the forward strand of a flexible pattern the string of sets that fits one of its hits. The
 * `letters` are in the pattern's direction. */
lst_status_t lsti_fit_pattern(fitting_t *fitting, pattern_t *pattern, const char *letters,
                              uint64_t length, unsigned mismatches, lst_error_t *error);

void lsti_fitting_free(fitting_t *fitting);

#endif
