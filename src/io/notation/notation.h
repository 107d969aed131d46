/* Finding the sequence in a pattern as order sheets and search engines write it: an oligo with its
 * labels and chemistry, or a peptide with its flanks and modifications. */
#ifndef LSTRIE_IO_NOTATION_NOTATION_H
#define LSTRIE_IO_NOTATION_NOTATION_H

#include "base/motif.h"
#include "base/vector.h"

#include <lstrie/types.h>

/* The kinds of notation, in the order in which a warning lists them. */
typedef enum {
    END_LABELS,
    TAGS,
    MARKS,
    SUGARS,
    HYPHENS,
    CUTS,
    CHOICES,
    FLANKS,
    NAMED_TAGS,
    MODIFICATIONS,
    NOTATION_KINDS
} notation_t;

/* How a pattern was taken that could be read in two ways. */
typedef enum {
    NO_DOUBT,
    CODE_NOT_SUGAR,   /* the r of ACGrACG */
    FLANKS_NOT_MOTIF, /* K.PEPTIDE.A */
    MOTIF_NOT_FLANKS, /* W.LDE.W */
    DOUBTS
} doubt_t;

typedef struct {
    const char *start, *end;
} phrase_t;

typedef enum {
    NO_FAULT,
    STRANGE_BYTE,
    UNKNOWN_TAG,
    UNEXPECTED_CLASS,
    BAD_CLASS,
    UNEXPECTED_MOTIF,
    BAD_MOTIF
} fault_t;

/* A pattern without its notation. It starts zeroed, and may be used again. */
typedef struct {
    VECTOR(char) symbols; /* one space parts each two groups, and an uncounted NUL ends them */
    phrase_t written;     /* the field between its 5' and 3' */
    unsigned dropped;     /* a bit for each notation_t */
    doubt_t doubt;
    bool takes_classes; /* the pattern is a motif */
    motif_form_t form;  /* and this says whether it has counts or anchors */
    fault_t fault;
    phrase_t culprit;
} bare_t;

/* Heeds the options' alphabet and classes. LST_ALPHABET_AUTO goes by the field's letters. False if
 * memory runs out. */
bool lsti_drop_notation(const char *field, const lst_reader_options_t *options, bare_t *bare);

/* Describes the kinds in `dropped` as a list. */
enum { NOTATION_LIST_SIZE = 480 };
void lsti_list_notation(unsigned dropped, char list[NOTATION_LIST_SIZE]);

/* Whether `written` is a restriction site with its cut, such as G^AATTC. */
bool lsti_is_cut_site(phrase_t written);

/* The readings of `bare->written`, each into an empty `bare` with room for it. */
void lsti_read_cut_site(bare_t *bare);
void lsti_read_oligo(bare_t *bare);
void lsti_read_peptide(bare_t *bare);

/* The same for a sound motif. It makes its own room, and is false if memory runs out. */
bool lsti_read_as_motif(bare_t *bare, bool is_dna);

/* The size of the first of `prefixes`, which end in NULL, that a string starts with; or 0. */
size_t lsti_prefix_size(const char *at, const char *const *prefixes);

/* The same for an end label such as 5', whose `digit` is given. */
size_t lsti_end_label_size(const char *at, char digit);

/* What follows the bracket that closes the one at `at`; NULL if there is no such pair. */
const char *lsti_after_brackets(const char *at, const char *end);

static inline size_t span_size(phrase_t span)
{
    return (size_t)(span.end - span.start);
}

static inline phrase_t whole_span(const char *string)
{
    return (phrase_t){string, string + strlen(string)};
}

static inline void note_dropped(bare_t *bare, notation_t kind)
{
    bare->dropped |= 1U << kind;
}

static inline void note_fault(bare_t *bare, fault_t fault, phrase_t culprit)
{
    if (bare->fault == NO_FAULT) {
        bare->fault = fault;
        bare->culprit = culprit;
    }
}

static inline void put_symbol(bare_t *bare, char symbol)
{
    bare->symbols.at[bare->symbols.count++] = symbol;
}

static inline void put_blank(bare_t *bare)
{
    if (bare->symbols.count > 0 && *vector_last(&bare->symbols) != ' ')
        put_symbol(bare, ' ');
}

#endif
