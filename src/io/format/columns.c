#include "io/format/columns.h"

#include "io/format/letters.h"

#include <strings.h>

/* What a heading says of its column. PATTERN beats SUBJECT, which then gives the name, as in
 * "Primer,Sequence". */
typedef enum { UNKNOWN, NAME, SUBJECT, PATTERN, HEADING_KINDS } heading_t;

enum { MAX_SYNONYMS = 16 };

static const char *const heading_words[HEADING_KINDS][MAX_SYNONYMS] = {
    [NAME] = {"name", "id", "label", "identifier", "accession"},
    [SUBJECT] = {"primer", "oligo", "oligonucleotide", "probe", "guide", "spacer", "protospacer",
                 "grna", "sgrna", "barcode", "adapter", "motif", "kmer", "query", "peptide"},
    [PATTERN] = {"sequence", "seq", "pattern", "bases"},
};

/* Also in the plural. The list ends in NULL. */
static bool is_listed(const char *word, size_t length, const char *const *list)
{
    bool is_plural = length > 0 && (word[length - 1] | LOWER_CASE) == 's';
    for (; *list; list++) {
        size_t size = strlen(*list);
        if ((size == length || size == length - is_plural) && strncasecmp(word, *list, size) == 0)
            return true;
    }
    return false;
}

/* A heading goes by its last word before any remark: "Sequence name", "Primer sequence (5'-3')".
 * One with a number in it, such as "primer_1", is the name of a pattern. */
static heading_t heading_of(const char *field)
{
    const char *word = field, *end = field;
    for (const char *at = field; *at && *at != '(' && *at != '['; at++) {
        if (at[0] == '5' && at > field && !is_letter(at[1]) && strchr(at, '3'))
            break;
        if (is_digit(*at))
            return UNKNOWN;
        if (!is_letter(*at))
            continue;
        bool is_hump = at > field && (at[-1] & LOWER_CASE) && !(*at & LOWER_CASE);
        if (at != end || is_hump)
            word = at;
        end = at + 1;
    }
    for (heading_t kind = NAME; kind < HEADING_KINDS; kind++)
        if (is_listed(word, (size_t)(end - word), heading_words[kind]))
            return kind;
    return UNKNOWN;
}

typedef struct {
    size_t count[HEADING_KINDS], first[HEADING_KINDS];
} headings_t;

static headings_t survey(const row_t *row)
{
    headings_t headings = {0};
    for (size_t column = row->fields.count; column-- > 0;) {
        heading_t kind = heading_of(row->fields.at[column]);
        headings.count[kind]++;
        headings.first[kind] = column;
    }
    return headings;
}

/* `pattern` is the field that would be searched if the row were no header. Any word spells a
 * peptide, so "query,PEPTIDE", "probe,mkv" and a lone "PEPTIDE" are taken for patterns. */
static bool is_header(const headings_t *headings, const row_t *row, const char *pattern,
                      bool is_expected)
{
    bool names_both = headings->count[NAME] > 0 && headings->count[PATTERN] > 0;
    if (heading_of(pattern) == UNKNOWN &&
        (lsti_is_nucleotides(pattern) || lsti_is_capitals(pattern)))
        return names_both && is_expected;
    if (row->fields.count - headings->count[UNKNOWN] >= 2)
        return headings->count[PATTERN] > 0 || !lsti_is_capitals(pattern) ||
               lsti_is_capitals(field_of(row, 0));
    bool is_named_subject = row->fields.count > 1 && heading_of(field_of(row, 0)) == SUBJECT;
    return headings->count[UNKNOWN] < row->fields.count && is_expected && !is_named_subject &&
           !lsti_is_capitals(pattern);
}

bool lsti_read_columns(columns_t *columns, const row_t *row, bool after_pattern)
{
    bool is_lone = row->fields.count == 1;
    const char *pattern = field_of(row, is_lone ? 0 : columns->pattern);
    if (lsti_has_long_run(pattern))
        return false;
    headings_t headings = survey(row);
    bool is_expected = after_pattern ? is_lone && columns->count == 1 : columns->count == 0;
    if (!is_header(&headings, row, pattern, is_expected))
        return false;

    *columns = DEFAULT_COLUMNS;
    columns->count = row->fields.count;
    heading_t best = headings.count[PATTERN] > 0 ? PATTERN : SUBJECT;
    bool may_be_names =
        best == SUBJECT && headings.first[SUBJECT] == 0 && headings.count[NAME] == 0 && !is_lone;
    if (headings.count[best] > 0 && !may_be_names) {
        columns->pattern = headings.first[best];
        columns->is_certain = headings.count[best] == 1 && !is_lone;
    } else if (headings.count[NAME] > 0 && headings.first[NAME] == 1) {
        columns->pattern = 0;
    }
    if (headings.count[NAME] > 0)
        columns->name = headings.first[NAME];
    else if (best == PATTERN && headings.count[SUBJECT] > 0)
        columns->name = headings.first[SUBJECT];
    else if (columns->pattern == 0)
        columns->name = NO_COLUMN;
    return true;
}

void lsti_guess_columns(columns_t *columns, const row_t *first)
{
    const char *left = field_of(first, 0), *right = field_of(first, 1);
    if (!*right || !lsti_has_long_run(left) || !lsti_is_nucleotides(left) ||
        lsti_has_long_run(right) || lsti_is_nucleotides(right) || lsti_is_capitals(right))
        return;
    bool is_number = right[strspn(right, "0123456789.")] == '\0'; /* such as a k-mer's count */
    *columns = (columns_t){.pattern = 0, .name = is_number ? NO_COLUMN : 1};
}
