/* The residues of a peptide, without what search engines write around and between them. */
#include "io/bytes/decoder.h"
#include "io/format/letters.h"
#include "io/notation/classes.h"

/* Between two dots, fewer residues are more likely a motif than a search engine's peptide. */
enum { SHORTEST_FLANKED = 5 };

static bool starts_with(phrase_t span, const char *text)
{
    return span_size(span) >= strlen(text) && memcmp(span.start, text, strlen(text)) == 0;
}

static bool cut_suffix(phrase_t *span, const char *text)
{
    size_t size = strlen(text);
    bool has_it = span_size(*span) > size && memcmp(span->end - size, text, size) == 0;
    span->end -= has_it ? size : 0;
    return has_it;
}

/* Nothing, a residue, a sign for the protein's end, or several of them in square brackets. */
static bool is_flank(phrase_t flank)
{
    if (span_size(flank) > 2 && *flank.start == '[' && flank.end[-1] == ']')
        flank = (phrase_t){flank.start + 1, flank.end - 1};
    else if (span_size(flank) > 1)
        return false;
    for (; flank.start < flank.end; flank.start++)
        if (!is_letter(*flank.start) && !strchr("-*_", *flank.start))
            return false;
    return true;
}

/* K.PEPTIDE.A */
static bool find_flanks(phrase_t span, phrase_t *within)
{
    const char *first = memchr(span.start, '.', span_size(span));
    const char *last = first;
    for (const char *at = first; at && at < span.end; at++)
        last = *at == '.' ? at : last;
    if (first == last || !is_flank((phrase_t){span.start, first}) ||
        !is_flank((phrase_t){last + 1, span.end}))
        return false;
    *within = (phrase_t){first + 1, last};
    return true;
}

/* _PEPTIDE_, and a precursor's charge as in _PEPTIDE_.2 or PEPTIDE/2. */
static bool cut_wrapping(phrase_t *span)
{
    size_t size = span_size(*span);
    if (size > 3 && is_digit(span->end[-1]) &&
        (span->end[-2] == '/' || strncmp(span->end - 3, "_.", 2) == 0))
        span->end -= 2;
    while (starts_with(*span, "_"))
        span->start++;
    while (cut_suffix(span, "_")) {
    }
    return span_size(*span) < size;
}

/* PEPMTIDE + OX(M4), as the IEDB has it. */
static bool cut_remark(phrase_t *span)
{
    const char *plus = memmem(span->start, span_size(*span), " + ", strlen(" + "));
    bool has_it = plus && span->end[-1] == ')';
    span->end = has_it ? plus : span->end;
    return has_it;
}

/* Ac-PEPTIDE-NH2, as a peptide is ordered. */
static bool cut_end_groups(phrase_t *span)
{
    bool has_last = cut_suffix(span, "-NH2") || cut_suffix(span, "-CONH2") ||
                    cut_suffix(span, "-OH") || cut_suffix(span, "-COOH");
    bool has_first = starts_with(*span, "Ac-") || starts_with(*span, "NH2-") ||
                     starts_with(*span, "H2N-") || (has_last && starts_with(*span, "H-"));
    if (has_first)
        span->start = strchr(span->start, '-') + 1;
    return has_first || has_last;
}

/* Where no classes are expected, only one that could be nothing else is refused. */
static void take_brackets(bare_t *bare, phrase_t brackets)
{
    bool is_bracketed = lsti_after_brackets(brackets.start, brackets.end) == brackets.end;
    class_t kind = is_bracketed ? lsti_judge_class(bare, brackets) : NOT_A_CLASS;
    if (is_bracketed && lsti_is_group(bare, brackets))
        kind = BROKEN_CLASS;
    if (kind != NOT_A_CLASS && lsti_is_peptide_tag(bare, brackets))
        note_dropped(bare, bare->takes_classes ? NAMED_TAGS : MODIFICATIONS);
    else if (kind == SOUND_CLASS && bare->takes_classes)
        lsti_put_class(bare, brackets);
    else if (kind == BROKEN_CLASS && (bare->takes_classes || brackets.start[1] == '^'))
        note_fault(bare, BAD_CLASS, brackets);
    else if (kind == SOUND_CLASS && span_size(brackets) > 3)
        note_fault(bare, UNEXPECTED_CLASS, brackets);
    else
        note_dropped(bare, MODIFICATIONS);
}

/* What follows the modification at `at`, in brackets or as a signed mass; NULL if there is none. */
static const char *after_modification(const char *at, const char *end)
{
    if (end - at < 2 || !strchr("+-", *at) || !is_digit(at[1]))
        return lsti_after_brackets(at, end);
    do
        at++;
    while (at < end && (is_digit(*at) || (*at == '.' && is_digit(at[1]))));
    return at;
}

static bool is_meant_as_class(const bare_t *bare, phrase_t brackets)
{
    return bare->takes_classes &&
           (lsti_judge_class(bare, brackets) != NOT_A_CLASS || lsti_is_group(bare, brackets)) &&
           !lsti_is_peptide_tag(bare, brackets);
}

/* That of a terminus has a sign before or after it: n[42], .(Acetyl), [Acetyl]- or -[Amide]. */
static const char *after_terminal_modification(const bare_t *bare, const char *at, phrase_t peptide)
{
    const char *after = strchr("nc.-", *at) ? lsti_after_brackets(at + 1, peptide.end) : NULL;
    if (after && (at == peptide.start ? *at != 'c' : after == peptide.end && *at != 'n'))
        return is_meant_as_class(bare, (phrase_t){at + 1, after}) ? NULL : after;
    after = at == peptide.start ? lsti_after_brackets(at, peptide.end) : NULL;
    return after && after < peptide.end && *after == '-' &&
                   !is_meant_as_class(bare, (phrase_t){at, after})
               ? after + 1
               : NULL;
}

/* Counts a class as one residue. A dot that is no decimal point makes the count 0. */
static size_t count_residues(const bare_t *bare, phrase_t span)
{
    size_t residues = 0;
    for (const char *at = span.start; at < span.end;) {
        const char *after = after_modification(at, span.end);
        if (*at == '.')
            return 0;
        residues += after ? strchr("[(", *at) && is_meant_as_class(bare, (phrase_t){at, after})
                          : is_letter(*at);
        at = after ? after : at + 1;
    }
    return residues;
}

static bool marks_end(phrase_t flank)
{
    return memchr(flank.start, '-', span_size(flank)) || memchr(flank.start, '_', span_size(flank));
}

/* In a motif a dot is any residue, so W.LDE.W has no flanks. The sign for a protein's end is no
 * part of any motif, and leaves no doubt. */
static bool cut_flanks(bare_t *bare, phrase_t *peptide)
{
    phrase_t whole = *peptide, within;
    if (!find_flanks(whole, &within))
        return false;
    if (bare->takes_classes && !marks_end((phrase_t){whole.start, within.start}) &&
        !marks_end((phrase_t){within.end, whole.end})) {
        bool has_both = within.start - whole.start > 1 && whole.end - within.end > 1;
        bare->doubt = has_both && count_residues(bare, within) >= SHORTEST_FLANKED
                          ? FLANKS_NOT_MOTIF
                          : MOTIF_NOT_FLANKS;
    }
    if (bare->doubt != MOTIF_NOT_FLANKS)
        *peptide = within;
    return bare->doubt != MOTIF_NOT_FLANKS;
}

void lsti_read_peptide(bare_t *bare)
{
    phrase_t peptide = bare->written;
    if (cut_remark(&peptide))
        note_dropped(bare, MODIFICATIONS);
    bool has_flanks = cut_flanks(bare, &peptide);
    if (has_flanks || cut_wrapping(&peptide))
        note_dropped(bare, FLANKS);
    if (cut_end_groups(&peptide))
        note_dropped(bare, MODIFICATIONS);

    for (const char *at = peptide.start; at < peptide.end && bare->fault == NO_FAULT;) {
        const char *after = after_terminal_modification(bare, at, peptide);
        if (!after)
            after = after_modification(at, peptide.end);
        if (!after && has_flanks && strchr("*#@^~$", *at))
            after = at + 1; /* SEQUEST's marks */
        if (after)
            take_brackets(bare, (phrase_t){at, after});
        else if (bare->takes_classes && strchr("[]", *at))
            note_fault(bare, BAD_CLASS, (phrase_t){at, peptide.end});
        else if (blank_size(at) > 0)
            put_blank(bare);
        else if (is_symbol(*at))
            put_symbol(bare, (char)(*at == '.' && bare->takes_classes ? 'X' : *at));
        else
            note_fault(bare, STRANGE_BYTE, (phrase_t){at, at + 1});
        at = after ? after : at + (blank_size(at) > 0 ? blank_size(at) : 1);
    }
}
