#include "base/enzymes.h"

#include "base/status.h"

#include <stdio.h>
#include <string.h>

/* A set has a bit for each capital, one for other gaps, and one for what lies beyond a protein. */
#define BIT(letter) (1 << ((letter)&31))
// clang-format off
enum {
    A = BIT('A'), B = BIT('B'), D = BIT('D'), E = BIT('E'), F = BIT('F'), G = BIT('G'),
    H = BIT('H'), I = BIT('I'), K = BIT('K'), L = BIT('L'), M = BIT('M'), N = BIT('N'),
    P = BIT('P'), R = BIT('R'), S = BIT('S'), T = BIT('T'), V = BIT('V'), W = BIT('W'),
    Y = BIT('Y'), Z = BIT('Z'),
    BEYOND = 1, OTHER = BIT('Z' + 1), ANY = 2 * OTHER - 1
};
// clang-format on
#define NOT(letters) (ANY & ~((letters) | BEYOND))

/* Those from v8-e on are exactly as in the PSI-MS vocabulary. So are the others, but for asp-n,
 * which there cuts before B too, and glu-c, which there is glutamyl-endopeptidase. */
static const enzyme_t ENZYMES[] = {
    {"trypsin", "", {{ANY, K | R, NOT(P), ANY}}},
    {"trypsin/p", "", {{ANY, K | R, ANY, ANY}}},
    {"lys-c", "trypsin/k", {{ANY, K, NOT(P), ANY}}},
    {"lys-c/p", "", {{ANY, K, ANY, ANY}}},
    {"lys-n", "", {{ANY, ANY, K, ANY}}},
    {"arg-c", "trypsin/r,clostripain", {{ANY, R, NOT(P), ANY}}},
    {"asp-n", "", {{ANY, ANY, D, ANY}}},
    {"glu-c", "", {{ANY, E, NOT(P), ANY}}},
    {"glu-c/de", "", {{ANY, D | E, NOT(P), ANY}}},
    {"chymotrypsin", "", {{ANY, F | L | W | Y, NOT(P), ANY}}},
    {"pepsin-a", "", {{ANY, F | L, ANY, ANY}}},
    {"lysarginase", "tryp-n", {{ANY, ANY, K | R, ANY}}},
    {"cnbr", "", {{ANY, M, ANY, ANY}}},
    {"v8-e", "", {{ANY, E | Z, NOT(P), ANY}}},
    {"v8-de", "", {{ANY, B | D | E | Z, NOT(P), ANY}}},
    {"asp-n-ambic", "", {{ANY, ANY, D | E, ANY}}},
    {"trypchymo", "", {{ANY, F | K | L | R | W | Y, NOT(P), ANY}}},
    {"formic-acid", "", {{ANY, D, ANY, ANY}, {ANY, ANY, D, ANY}}},
    {"leukocyte-elastase", "", {{ANY, A | I | L | V, NOT(P), ANY}}},
    {"2-iodobenzoate", "", {{ANY, W, ANY, ANY}}},
    {"alphalp", "alpha-lytic-protease,alpha-lytic-endopeptidase", {{ANY, A | S | T | V, ANY, ANY}}},
    {"peptidase-k",
     "proteinase-k,endopeptidase-k",
     {{ANY, ANY, A | E | F | I | L | T | V | W | Y, ANY}}},
    {"hydroxylamine", "", {{ANY, N, G, ANY}}},
    {"proline-endopeptidase", "", {{H | K | R, P, NOT(P), ANY}}},
    {"glutamyl-endopeptidase", "staphylococcal-protease", {{NOT(E), E, ANY, ANY}}},
    {"thermolysin", "", {{ANY, NOT(D | E), A | F | I | L | M | V, NOT(P)}}},
    {"no-cleavage", "", {{ANY, 0, 0, ANY}}},
    {"unspecific-cleavage", "", {{ANY, ANY, ANY, ANY}}},
};

enum { ENZYME_COUNT = sizeof ENZYMES / sizeof *ENZYMES, CASE_BIT = 'a' - 'A', LIST_SIZE = 512 };

/* `name` ends at a comma too. */
static bool is_named(const char *name, const char *given)
{
    for (;; name++, given++) {
        name += *name == '-';
        given += strspn(given, "-_ ");
        if (!*name || *name == ',')
            return !*given;
        if (*name != (*given >= 'A' && *given <= 'Z' ? *given | CASE_BIT : *given))
            return false;
    }
}

static bool answers_to(const enzyme_t *enzyme, const char *given)
{
    for (const char *name = enzyme->synonyms; *name; name += *name == ',') {
        if (is_named(name, given))
            return true;
        name += strcspn(name, ",");
    }
    return is_named(enzyme->name, given);
}

lst_status_t lsti_find_enzyme(const char *name, const enzyme_t **enzyme, lst_error_t *error)
{
    char list[LIST_SIZE] = "";
    for (size_t i = 0; i < ENZYME_COUNT; i++)
        if (answers_to(*enzyme = &ENZYMES[i], name))
            return LST_OK;
    for (size_t i = 0, size = 0; i < ENZYME_COUNT && size < sizeof list; i++)
        size += (size_t)snprintf(list + size, sizeof list - size, "%s%s", i > 0 ? ", " : "",
                                 ENZYMES[i].name);
    return FAIL(error, LST_ERR_ARGUMENT, "there is no enzyme '%.60s'; choose from %s", name, list);
}

const enzyme_t *lsti_enzyme_of_field(const char *field, size_t size)
{
    for (size_t i = 0; i < ENZYME_COUNT; i++)
        if (strncmp(ENZYMES[i].name, field, size) == 0)
            return &ENZYMES[i];
    return NULL;
}

bool lsti_is_wide(const enzyme_t *enzyme)
{
    return enzyme->sites[0][P2] != ANY || enzyme->sites[0][P2_PRIME] != ANY;
}

static uint32_t bit_of(char letter)
{
    return letter == '*' ? BEYOND : letter >= 'A' && letter <= 'Z' ? (uint32_t)BIT(letter) : OTHER;
}

static bool fits(const uint32_t site[SUBSITES], const uint32_t bits[SUBSITES])
{
    return site[P2] & bits[P2] && site[P1] & bits[P1] && site[P1_PRIME] & bits[P1_PRIME] &&
           site[P2_PRIME] & bits[P2_PRIME];
}

bool lsti_is_cut(const enzyme_t *enzyme, uint64_t offset, uint64_t length,
                 const char letters[SUBSITES])
{
    uint32_t bits[SUBSITES];
    for (unsigned place = P2; place < SUBSITES; place++)
        bits[place] = offset + place - P1_PRIME < length ? bit_of(letters[place]) : BEYOND;
    return bits[P1] == BEYOND || bits[P1_PRIME] == BEYOND || (offset == 1 && bits[P1] == M) ||
           fits(enzyme->sites[0], bits) || fits(enzyme->sites[1], bits);
}
