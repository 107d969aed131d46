#include "io/notation/classes.h"

#include "base/alphabet.h"
#include "io/format/letters.h"

static bool has_capital(phrase_t span)
{
    while (span.start < span.end && !is_capital(*span.start))
        span.start++;
    return span.start < span.end;
}

/* As in PROSITE's x(2) and x(2,4), or a regular expression's [ST]{2}. */
static bool is_count(const bare_t *bare, phrase_t brackets)
{
    size_t size = span_size(brackets) - 2;
    bool follows_any = brackets.start > bare->written.start && strchr("xX]", brackets.start[-1]);
    bool is_range = size == 3 && brackets.start[2] == ',';
    return *brackets.start != '[' && (follows_any || is_range || *brackets.start == '{') &&
           size > 0 && strspn(brackets.start + 1, "0123456789,") == size;
}

static phrase_t members_of(phrase_t brackets)
{
    return (phrase_t){brackets.start + 1 + (brackets.start[1] == '^'), brackets.end - 1};
}

static bool has_only(phrase_t span, const char *characters)
{
    return strspn(span.start, characters) >= span_size(span);
}

/* Unlike a class, most words have a letter twice, both cases, or a digit. */
static bool is_word(phrase_t members)
{
    uint32_t seen = 0;
    bool has_lower = false;
    for (const char *at = members.start; at < members.end; at++) {
        uint32_t bit = is_letter(*at) ? UINT32_C(1) << (*at & 31) : 0;
        if (bit ? (seen & bit) != 0 : !strchr("-,/| ", *at))
            return true;
        has_lower |= bit && !is_capital(*at);
        seen |= bit;
    }
    return has_lower && has_capital(members);
}

/* Letters and nothing else, as in [ST]. */
static bool is_run(phrase_t members)
{
    const char *at = members.start;
    while (at < members.end && is_letter(*at))
        at++;
    return at == members.end && span_size(members) > 0;
}

/* Single letters with one of `marks` between them, as in (S/T). */
static bool is_series(phrase_t members, const char *marks)
{
    size_t size = span_size(members);
    for (size_t i = 0; i < size; i++)
        if (i % 2 == 0 ? !is_letter(members.start[i]) : !strchr(marks, members.start[i]))
            return false;
    return size >= 3 && size % 2 == 1;
}

static bool has_neighbours(phrase_t members)
{
    for (const char *at = members.start; at + 1 < members.end; at++)
        if (is_letter(at[0]) && is_letter(at[1]))
            return true;
    return false;
}

/* Lower case among capitals is how modifications are abbreviated. It makes a class only in a motif,
 * and then only of the usual residues, so that [ox] is none. */
static bool is_abbreviation(const bare_t *bare, phrase_t members)
{
    return !has_capital(members) && has_capital(bare->written) &&
           !(bare->takes_classes && has_only(members, "acdefghiklmnpqrstvwy-,/| "));
}

class_t lsti_judge_class(const bare_t *bare, phrase_t brackets)
{
    phrase_t members = members_of(brackets);
    bool is_square = *brackets.start == '[', is_negated = brackets.start[1] == '^';
    if (bare->takes_classes && is_count(bare, brackets))
        return BROKEN_CLASS;
    if (is_word(members))
        return is_negated ? BROKEN_CLASS : NOT_A_CLASS;
    if (is_series(members, "/|,") && (is_square || *brackets.start == '('))
        return SOUND_CLASS;
    if (!is_negated && (is_abbreviation(bare, members) || !strchr("[{", *brackets.start) ||
                        (!is_run(members) && has_neighbours(members))))
        return NOT_A_CLASS;
    return is_square && is_run(members) ? SOUND_CLASS : BROKEN_CLASS;
}

bool lsti_is_group(const bare_t *bare, phrase_t brackets)
{
    phrase_t members = members_of(brackets);
    return *brackets.start == '(' && span_size(members) > 1 && is_run(members) &&
           has_capital(members) && !is_word(members) && bare->takes_classes;
}

void lsti_put_class(bare_t *bare, phrase_t brackets)
{
    put_symbol(bare, '[');
    for (const char *at = brackets.start + 1; at < brackets.end - 1; at++)
        if (is_letter(*at) || *at == '^')
            put_symbol(bare, *at);
    put_symbol(bare, ']');
}

char lsti_code_of_class(phrase_t brackets)
{
    static const char codes[] = "\0ACMGRSVTWYHKDBN";
    uint8_t bases[256];
    lsti_reference_codes(DNA, bases);
    bool is_negated = brackets.start[1] == '^';
    unsigned set = 0;
    for (const char *at = brackets.start + 1 + is_negated; at < brackets.end - 1; at++) {
        if (!is_letter(*at))
            continue;
        unsigned code = bases[(uint8_t)*at];
        unsigned members = code != GAP && code != FOREIGN
                               ? 1U << (code - 1)
                               : lsti_degenerate_symbols(DNA, (uint8_t)*at);
        if (!members)
            return '\0';
        set |= members;
    }
    return codes[is_negated ? set ^ 15 : set];
}

/* These are modifications only after a residue that takes them; elsewhere [ac] is A or C. */
static bool is_short_modification(phrase_t name, char residue)
{
    static const struct {
        const char *name, *residues;
    } SHORT[] = {{"ac", "Kn"}, {"de", "NQ"},  {"me", "KR"},
                 {"p", "STY"}, {"ph", "STY"}, {"py", "EQ"}};
    for (size_t i = 0; i < sizeof SHORT / sizeof *SHORT; i++)
        if (!has_capital(name) && lsti_is_listed(name.start, span_size(name), SHORT[i].name))
            return strchr(SHORT[i].residues, residue) != NULL;
    return false;
}

bool lsti_is_peptide_tag(const bare_t *bare, phrase_t brackets)
{
    phrase_t name = {brackets.start + 1, brackets.end - 1};
    char residue = (char)(brackets.start > bare->written.start ? brackets.start[-1] : 'n');
    return strchr("[(", *brackets.start) &&
           (is_short_modification(name, residue) ||
            lsti_is_listed(name.start, span_size(name),
                           "cam itraq silac fam fitc tamra hex rox dabcyl edans biotin acetyl "
                           "amide dnp mca amc peg methyl"));
}
