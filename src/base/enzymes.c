#include "base/enzymes.h"

#include "base/status.h"

#include <stdio.h>
#include <string.h>

static const enzyme_t ENZYMES[] = {
    {"trypsin", "KR", "P", ""},  {"trypsin/p", "KR", "", ""},
    {"lys-c", "K", "P", ""},     {"lys-c/p", "K", "", ""},
    {"lys-n", "", "", "K"},      {"arg-c", "R", "P", ""},
    {"asp-n", "", "", "D"},      {"glu-c", "E", "P", ""},
    {"glu-c/de", "DE", "P", ""}, {"chymotrypsin", "FLWY", "P", ""},
    {"pepsin-a", "FL", "", ""},  {"lysarginase", "", "", "KR"},
    {"cnbr", "M", "", ""},
};

enum { ENZYME_COUNT = sizeof ENZYMES / sizeof *ENZYMES, CASE_BIT = 'a' - 'A' };

static bool is_named(const char *name, const char *given)
{
    for (;; name++, given++) {
        name += *name == '-';
        given += *given == '-';
        if (!*name || !*given)
            return *name == *given;
        if (*name != (*given >= 'A' && *given <= 'Z' ? *given | CASE_BIT : *given))
            return false;
    }
}

lst_status_t lsti_find_enzyme(const char *name, const enzyme_t **enzyme, lst_error_t *error)
{
    char list[ENZYME_COUNT * 16] = "";
    for (size_t i = 0; i < ENZYME_COUNT; i++)
        if (is_named((*enzyme = &ENZYMES[i])->name, name))
            return LST_OK;
    for (size_t i = 0, size = 0; i < ENZYME_COUNT; i++)
        size += (size_t)snprintf(list + size, sizeof list - size, "%s%s", i > 0 ? ", " : "",
                                 ENZYMES[i].name);
    return FAIL(error, LST_ERR_ARGUMENT, "there is no enzyme '%.60s'; choose from %s", name, list);
}

static bool is_among(unsigned code, const char *residues)
{
    return code != GAP && strchr(residues, letter_of(PROTEIN, code - 1));
}

bool lsti_is_cut(const enzyme_t *enzyme, uint64_t offset, uint64_t length, unsigned left,
                 unsigned right)
{
    return offset == 0 || offset == length || (offset == 1 && is_among(left, "M")) ||
           (is_among(left, enzyme->after) && !is_among(right, enzyme->unless_before)) ||
           is_among(right, enzyme->before);
}
