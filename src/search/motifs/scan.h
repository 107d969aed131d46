/* Scanning for the motifs of a batch that have ranges or anchors.
 *
 * The text comes in windows, with a bitmap for each symbol. A motif's frontier first goes backwards
 * from every place, which leaves the starts that have a hit; in most windows it dies out after a
 * few elements. From each such start it then goes forwards, which gives all its ends. */
#ifndef LSTRIE_SEARCH_MOTIFS_SCAN_H
#define LSTRIE_SEARCH_MOTIFS_SCAN_H

#include "search/inexact/verify.h"
#include "search/motifs/fit.h"

/* One strand of one motif. */
typedef struct {
    size_t item;
    unsigned strand;
    size_t first, count;        /* of its elements */
    uint32_t shortest, longest; /* with the PAM */
} laid_motif_t;

/* Starts zeroed. */
typedef struct {
    VECTOR(laid_motif_t) motifs;
    elements_t elements;
    /* For each element, the number of its set among its motif's, counted from the last element. */
    VECTOR(uint32_t) slots;
    VECTOR(uint32_t) sets; /* scratch, for those numbers */
    uint32_t longest, most_slots;
    bool has_anchors;

    VECTOR(uint64_t) bitmaps;
    bytes_t codes;
    fitting_t fitting;
} motif_scan_t;

void lsti_motifs_clear(motif_scan_t *scan);

/* For a flexible pattern. False if memory runs out. */
bool lsti_motifs_add(motif_scan_t *scan, size_t item, const pattern_t *pattern);

/* As lsti_scan_runs and lsti_scan_origins. A start's hits come from the shortest on. */
lst_status_t lsti_scan_for_motifs(motif_scan_t *scan, const verifier_t *verifier,
                                  const owned_t *owned, sink_t *sink, lst_error_t *error);
lst_status_t lsti_scan_origins_for_motifs(motif_scan_t *scan, const verifier_t *verifier,
                                          sink_t *sink, lst_error_t *error);

void lsti_motifs_free(motif_scan_t *scan);

#endif
