#include "io/table/known.h"

#include "io/format/letters.h"
#include "io/table/headings.h"

static const known_table_t TABLES[] = {
    /* Percolator's results, and its input. */
    {"PSMId", "peptide", "PSMId", .remark = "DefaultDirection", .runs_on = true},
    {"SpecId", "peptide", "SpecId", .remark = "DefaultDirection", .runs_on = true},
    /* mzTab's sections of spectrum matches and of peptides. */
    {"PSH", "sequence", .names = "PSM_ID"},
    {"PEH", "sequence", .names = NULL},
    /* The IEDB's exports: with two rows of headings, with both in one, and in their older form. */
    {"Object Type", "Name", "IEDB IRI", .kind = "Linear peptide"},
    {"Epitope - Object Type", "Epitope - Name", "Epitope ID - IEDB IRI", .kind = "Linear peptide"},
    {"Object Type", "Description", "Epitope ID", .kind = "Linear peptide"},
};

/* The IEDB repeats its headings for each part of an assay, so those beside the mark come first. */
static size_t find_near(const row_t *header, const char *heading, size_t mark)
{
    size_t count = header->fields.count, from = mark > 0 ? mark - 1 : 0;
    if (!heading || count == 0)
        return NO_COLUMN;
    size_t found = lsti_find_field(header->fields.at + from, count - from, whole_span(heading));
    return found != NO_COLUMN ? from + found
                              : lsti_find_field(header->fields.at, from, whole_span(heading));
}

/* Someone who adds a column "Sequence" to such a table means that to be searched. */
static bool has_other_sequences(const row_t *header, size_t queries)
{
    for (size_t column = 0; column < header->fields.count; column++)
        if (column != queries && lsti_heading_of(header->fields.at[column]).claim == EXACT_PATTERN)
            return lsti_heading_of(header->fields.at[queries]).claim != EXACT_PATTERN;
    return false;
}

known_t lsti_know_table(const row_t *header)
{
    for (const known_table_t *table = TABLES; table < TABLES + sizeof TABLES / sizeof *TABLES;
         table++) {
        size_t mark = find_near(header, table->mark, 0);
        size_t queries = mark == NO_COLUMN ? NO_COLUMN : find_near(header, table->queries, mark);
        if (queries != NO_COLUMN && !has_other_sequences(header, queries))
            return (known_t){table, mark, queries, find_near(header, table->names, mark)};
    }
    return (known_t){0};
}

const char *lsti_mztab_remarks(const char *text)
{
    const char *start = text + (*text == '"');
    bool is_mztab =
        lsti_is_listed(start, strcspn(start, "\"\t,;"), "MTD COM") && strcasestr(start, "mzTab");
    return is_mztab ? "MTD COM PRH PRT SMH SML SFH SMF SEH SME" : NULL;
}
