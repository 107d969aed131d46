/* The bases of a restriction site, without the marks that catalogues put where it is cut. */
#include "io/format/letters.h"
#include "io/notation/notation.h"

/* Fewer letters around a slash are alleles, or N/A. */
enum { SHORTEST_SITE = 4 };

/* The size of the mark for a cut of the strand that is written, or 0. */
static size_t cut_size(const char *at)
{
    static const char *const marks[] = {"^", "/", "|", "'", "\u2193", "\u25bc", "\u02c7", NULL};
    return lsti_prefix_size(at, marks);
}

/* The same for the other strand, as in G^AATT_C. */
static size_t lower_cut_size(const char *at)
{
    static const char *const marks[] = {"_", "\u2191", "\u25b2", NULL};
    return lsti_prefix_size(at, marks);
}

static bool is_code(char letter)
{
    return is_letter(letter) && !is_protein_only(letter);
}

bool lsti_is_cut_site(phrase_t written)
{
    size_t codes = 0, cuts = 0, lower_cuts = 0;
    for (const char *at = written.start; at < written.end;) {
        size_t cut = cut_size(at), lower_cut = lower_cut_size(at);
        if (!cut && !lower_cut && !is_code(*at) && *at != ' ')
            return false;
        codes += is_code(*at);
        cuts += cut > 0;
        lower_cuts += lower_cut > 0;
        at += cut + lower_cut > 0 ? cut + lower_cut : 1;
    }
    return codes >= SHORTEST_SITE && cuts == 1 && lower_cuts <= 1;
}

void lsti_read_cut_site(bare_t *bare)
{
    for (const char *at = bare->written.start; at < bare->written.end; at++)
        if (is_code(*at))
            put_symbol(bare, *at);
    note_dropped(bare, CUTS);
}
