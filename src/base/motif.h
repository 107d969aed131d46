/* The syntax of motifs with counts and anchors, which the reader of lists and the search share.
 *
 *     <CX{2,4}C[^P]{3}>           as in a regular expression
 *     <C-x(2,4)-C-{P}(3)>.        the same as PROSITE writes it
 *
 * A motif is a series of *elements*: a letter or a class, with how often it repeats. */
#ifndef LSTRIE_BASE_MOTIF_H
#define LSTRIE_BASE_MOTIF_H

#include <lstrie/types.h>
#include <stdbool.h>

/* What the form without hyphens has beside letters. */
#define MOTIF_MARKS "[^]<>{,}0123456789"

typedef enum { NO_ANCHOR, START_ANCHOR, END_ANCHOR, ANCHORS } motif_anchor_t;

/* An element with an anchor is left out at that end of a sequence, and needed elsewhere: [G>] is G
 * or the end, and a lone `>`, which has no letters, is the end. */
typedef struct {
    const char *letters; /* of a class, they may have separators between them; a dot is any */
    size_t size;
    bool is_class, is_negated;
    char count_bracket; /* that opens its count, or NUL */
    motif_anchor_t anchor;
    uint32_t least, most;
} written_element_t;

/* What a text is, as a whole. */
typedef struct {
    bool is_motif;     /* if not, it has at most classes, and nothing below is set */
    bool is_malformed; /* it has a count, and yet is not written like a motif */
    const char *fault; /* NULL, or why it cannot be searched */
    bool is_flexible;  /* it has a range or an anchor, and so stands for no one string of classes */
    bool has_spacer;   /* such as x(3) or N{2,4}, which no modification is written like */
    uint64_t shortest, longest;
} motif_form_t;

motif_form_t lsti_motif_form(const char *text, size_t size);

typedef struct {
    const char *start, *at, *end;
    bool is_hyphenated;
    bool is_broken;
} motif_reader_t;

motif_reader_t lsti_read_motif(const char *text, size_t size);

/* False at the end, or where the text is broken. */
bool lsti_next_element(motif_reader_t *reader, written_element_t *element);

#endif
