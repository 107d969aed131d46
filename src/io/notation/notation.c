#include "io/notation/notation.h"

#include "io/bytes/decoder.h"
#include "io/format/letters.h"

#include <stdio.h>

size_t lsti_prefix_size(const char *at, const char *const *prefixes)
{
    for (; *prefixes; prefixes++)
        if (*at == **prefixes && strncmp(at, *prefixes, strlen(*prefixes)) == 0)
            return strlen(*prefixes);
    return 0;
}

/* Word processors change primes. The single bytes are those of Windows-1252. */
size_t lsti_end_label_size(const char *at, char digit)
{
    static const char *const primes[] = {"'",      "`",      "\u00b4", "\u02b9", "\u02bc",
                                         "\u02c8", "\u0384", "\u2018", "\u2019", "\u2032",
                                         "\u2035", "\uff07", "\x92",   "\xb4",   NULL};
    size_t prime = *at == digit ? lsti_prefix_size(at + 1, primes) : 0;
    return prime > 0 ? 1 + prime : 0;
}

const char *lsti_after_brackets(const char *at, const char *end)
{
    static const char pairs[] = "()[]{}<>";
    const char *pair = at < end ? strchr(pairs, *at) : NULL;
    if (!pair || (pair - pairs) % 2 != 0)
        return NULL;
    for (size_t depth = 0; at < end; at++) {
        depth += *at == pair[0];
        if (*at == pair[1] && --depth == 0)
            return at + 1;
    }
    return NULL;
}

static const char *after_blanks(const char *at)
{
    while (blank_size(at) > 0)
        at += blank_size(at);
    return at;
}

static const char *after_dash(const char *at)
{
    at = after_blanks(at);
    return after_blanks(at + dash_size(at));
}

/* The part of a field between its end labels and their dashes, if it has any. */
static phrase_t within_end_labels(const char *field, bare_t *bare)
{
    const char *at = after_blanks(field);
    size_t label = lsti_end_label_size(at, '5');
    phrase_t span = {label > 0 ? after_dash(at + label) : at, NULL};
    for (span.end = span.start; *after_blanks(span.end); span.end = after_blanks(span.end) + 1) {
        at = after_dash(span.end);
        size_t last = lsti_end_label_size(at, '3');
        if (last > 0 && !*after_blanks(at + last)) {
            label = last;
            break;
        }
    }
    if (label > 0)
        note_dropped(bare, END_LABELS);
    return span;
}

static void forget_reading(bare_t *bare)
{
    bare->symbols.count = 0;
    bare->dropped &= 1U << END_LABELS;
    bare->doubt = NO_DOUBT;
    bare->fault = NO_FAULT;
}

static void read_as(void (*read)(bare_t *bare), bare_t *bare)
{
    forget_reading(bare);
    read(bare);
    if (bare->symbols.count > 0 && *vector_last(&bare->symbols) == ' ')
        bare->symbols.count--;
    bare->symbols.at[bare->symbols.count] = '\0';
}

/* Against DNA, only a letter that no oligo has makes a peptide, which is then reported as one. */
static bool is_oligo(const bare_t *bare, lst_alphabet_t alphabet)
{
    return alphabet == LST_ALPHABET_DNA
               ? lsti_could_be_oligo(bare->symbols.at)
               : lsti_is_oligo(bare->symbols.at) && bare->fault != BAD_CLASS;
}

static bool is_plain(const char *field)
{
    while (is_letter(*field) && !(*field & LOWER_CASE))
        field++;
    return !*field;
}

static void read_with_notation(bare_t *bare, lst_alphabet_t alphabet)
{
    if (alphabet != LST_ALPHABET_PROTEIN && lsti_is_cut_site(bare->written)) {
        read_as(lsti_read_cut_site, bare);
        return;
    }
    if (alphabet != LST_ALPHABET_PROTEIN) {
        read_as(lsti_read_oligo, bare);
        if (is_oligo(bare, alphabet))
            return;
    }
    read_as(lsti_read_peptide, bare);
}

/* Counts must not pass for modifications. A malformed motif may truly have one, as M{15.99} does.
 */
static void refuse_motif(bare_t *bare)
{
    const motif_form_t *form = &bare->form;
    bool is_refused = !bare->takes_classes ? form->has_spacer
                      : form->is_malformed ? bare->fault != NO_FAULT
                                           : form->is_motif;
    if (!is_refused) {
        bare->form = (motif_form_t){0};
        return;
    }
    bare->fault = bare->takes_classes ? BAD_MOTIF : UNEXPECTED_MOTIF;
    bare->culprit = bare->written;
}

bool lsti_drop_notation(const char *field, const lst_reader_options_t *options, bare_t *bare)
{
    lst_alphabet_t alphabet = (lst_alphabet_t)options->alphabet;
    size_t size = strlen(field);
    if (!vector_reserve(&bare->symbols, size + 1 + BLOCK_SIZE))
        return false;
    if (is_plain(field)) {
        *bare = (bare_t){.symbols = bare->symbols, .written = {field, field + size}};
        bare->symbols.count = size;
        memcpy(bare->symbols.at, field, size + 1);
        return true;
    }
    bare->dropped = 0;
    bare->takes_classes = options->classes;
    bare->written = within_end_labels(field, bare);
    bare->form = lsti_motif_form(bare->written.start, span_size(bare->written));
    if (bare->takes_classes && bare->form.is_motif && !bare->form.fault) {
        forget_reading(bare);
        return lsti_read_as_motif(bare, alphabet == LST_ALPHABET_DNA);
    }
    read_with_notation(bare, alphabet);
    refuse_motif(bare);
    return true;
}

void lsti_list_notation(unsigned dropped, char list[NOTATION_LIST_SIZE])
{
    static const char *const names[NOTATION_KINDS] = {
        [END_LABELS] = "5' and 3'",
        [TAGS] = "tags and labels",
        [MARKS] = "the marks * and +",
        [SUGARS] = "sugar prefixes",
        [HYPHENS] = "hyphens and numbers after them",
        [CUTS] = "the marks of a site's cuts",
        [CHOICES] = "brackets around a choice of bases, which became its IUPAC code",
        [FLANKS] = "flanking residues and underscores",
        [NAMED_TAGS] = "known tags in brackets, which were not taken for classes",
        [MODIFICATIONS] = "modifications",
    };
    *list = '\0';
    for (size_t kind = 0, size = 0; kind < NOTATION_KINDS; kind++)
        if (dropped >> kind & 1)
            size += (size_t)snprintf(list + size, NOTATION_LIST_SIZE - size, "%s%s",
                                     size > 0 ? "; " : "", names[kind]);
}
