#include "io/notation/classes.h"

#include "base/alphabet.h"
#include "io/format/letters.h"

static bool has_capital(span_t span)
{
    while (span.start < span.end && !is_capital(*span.start))
        span.start++;
    return span.start < span.end;
}

/* As in PROSITE's x(2) and x(2,4), or a regular expression's [ST]{2}. */
static bool is_count(const bare_t *bare, span_t brackets)
{
    size_t size = span_size(brackets) - 2;
    bool follows_any = brackets.start > bare->written.start && strchr("xX]", brackets.start[-1]);
    return *brackets.start != '[' && (follows_any || *brackets.start == '{') && size > 0 &&
           strspn(brackets.start + 1, "0123456789,") == size;
}

/* A class has the case of its pattern, and unlike most words no letter twice. */
class_t lsti_judge_class(const bare_t *bare, span_t brackets)
{
    bool is_negated = brackets.start[1] == '^', is_lower = !has_capital(bare->written);
    bool is_word = false, has_marks = false, has_neighbours = false;
    uint32_t seen = 0;
    for (const char *at = brackets.start + 1 + is_negated; at < brackets.end - 1; at++) {
        uint32_t bit = is_letter(*at) ? UINT32_C(1) << (*at & 31) : 0;
        is_word |= (seen & bit) || (bit ? is_capital(*at) == is_lower : !strchr("-,/| ", *at));
        has_marks |= !bit;
        has_neighbours |= bit && is_letter(at[1]);
        seen |= bit;
    }
    if (bare->takes_classes && is_count(bare, brackets))
        return BROKEN_CLASS;
    if (!is_negated && (is_word || (has_marks && has_neighbours) || !strchr("[{", *brackets.start)))
        return NOT_A_CLASS;
    return *brackets.start == '[' && seen && !is_word && !has_marks ? SOUND_CLASS : BROKEN_CLASS;
}

char lsti_code_of_class(span_t brackets)
{
    static const char codes[] = "\0ACMGRSVTWYHKDBN";
    uint8_t bases[256];
    lsti_reference_codes(DNA, bases);
    bool is_negated = brackets.start[1] == '^';
    unsigned set = 0;
    for (const char *at = brackets.start + 1 + is_negated; at < brackets.end - 1; at++) {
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

bool lsti_is_peptide_tag(span_t brackets)
{
    return *brackets.start == '[' && lsti_is_listed(brackets.start + 1, span_size(brackets) - 2,
                                                    "cam itraq silac fam fitc tamra hex rox dabcyl "
                                                    "edans biotin acetyl amide dnp mca amc peg");
}
