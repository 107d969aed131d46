#include "io/table/margins.h"

#include "io/format/letters.h"

#include <strings.h>

enum { LONGEST_UNIT = 24 };

/* 5'-3' or 5' to 3', with any primes and dashes. */
static bool is_direction(const char *field)
{
    const char *three = strchr(field, '3');
    for (const char *at = field; *at; at++)
        if (is_letter(*at) && !strchr("to", *at))
            return false;
    return lsti_end_label_size(field, '5') > 0 && three && lsti_end_label_size(three, '3') > 0;
}

/* Capitals may be a pattern, alone or as a class. */
bool lsti_is_unit(const char *field)
{
    size_t size = strnlen(field, LONGEST_UNIT + 1);
    if (size > LONGEST_UNIT || lsti_is_capitals(field))
        return false;
    bool is_bracketed =
        strchr("([", *field) && lsti_after_brackets(field, field + size) == field + size;
    if (is_bracketed)
        return *field == '(' ? !lsti_has_long_run(field) : !is_capital(field[1]) && field[1] != '^';
    return is_direction(field) || strchr(field, '%') == field || strstr(field, "\u00b0") ||
           strstr(field, "\u00b5") == field || strstr(field, "\u03bc") == field ||
           lsti_is_listed(field, size,
                          "unit units text nt bp kb aa bases residues letters da kda m/z nm um mm "
                          "nmol pmol ng ug mg ul ml od");
}

/* A number in any notation, perhaps with its unit. */
static bool is_quantity(const char *field)
{
    while (*field && !is_letter(*field))
        field++;
    bool is_exponent = (*field | LOWER_CASE) == 'e' && field[1] && strchr("+-", field[1]);
    return !*field || is_exponent || lsti_is_unit(field);
}

/* In capitals, SUM and MEAN are peptides. Without sums beside it, "total RNA" is a name. */
static bool says_total(const char *field, bool has_sums)
{
    if (strncasecmp(field, "grand ", strlen("grand ")) == 0)
        field += strlen("grand ");
    size_t size = strcspn(field, ": ");
    bool is_total = lsti_is_listed(field, size, "total totals subtotal") ||
                    (lsti_has_mixed_case(field) && lsti_is_listed(field, size, "sum mean average"));
    return is_total && (has_sums || is_quantity(field + size));
}

bool lsti_is_total(const row_t *row)
{
    size_t column = 0;
    while (column < row->fields.count && !*row->fields.at[column])
        column++;
    if (column == row->fields.count ||
        (row->fields.count == 1 && lsti_is_capitals(*row->fields.at)))
        return false;
    bool is_labelled = says_total(row->fields.at[column], !lsti_is_empty_from(row, column + 1));
    if (!is_labelled && column == 0)
        return false;
    for (column += is_labelled; column < row->fields.count; column++)
        if (is_labelled
                ? !is_quantity(row->fields.at[column]) || lsti_is_oligo(row->fields.at[column])
                : *row->fields.at[column] && !lsti_is_number(row->fields.at[column]))
            return false;
    return true;
}
