#include "io/table/columns.h"

#include "io/format/letters.h"

#include <stdio.h>
#include <strings.h>

enum { USUAL_COLUMN = 1, BED_NAME = 3, BED_SEQUENCE = 6, LABEL_SIZE = 100 };

typedef struct {
    columns_t *columns;
    const survey_t *survey;
    size_t count;
    size_t names; /* the first column headed as names, or NO_COLUMN */
    bool has_oligos;
} choice_t;

static size_t find_heading(char *const *fields, size_t count, const char *wanted, size_t length)
{
    for (size_t column = 0; column < count; column++)
        if (strncasecmp(fields[column], wanted, length) == 0 && !fields[column][length])
            return column;
    return NO_COLUMN;
}

static bool is_number(const char *field)
{
    return *field && field[strspn(field, "0123456789.")] == '\0';
}

bool lsti_has_heading(const row_t *row, const char *wanted)
{
    return wanted && !is_number(wanted) &&
           (find_heading(row->fields.at, row->fields.count, wanted, strlen(wanted)) != NO_COLUMN ||
            find_heading(row->fields.at, row->fields.count, wanted, strcspn(wanted, ",")) !=
                NO_COLUMN);
}

bool lsti_repeats_headings(const columns_t *columns, const row_t *row)
{
    for (size_t column = 0; column < columns->headings.count; column++)
        if (strcmp(columns->headings.at[column], field_of(row, column)) != 0)
            return false;
    return columns->headings.count > 0;
}

static void forget_headings(columns_t *columns)
{
    while (columns->headings.count > 0)
        free(columns->headings.at[--columns->headings.count]);
}

bool lsti_set_headings(columns_t *columns, const row_t *header)
{
    forget_headings(columns);
    if (!vector_reserve(&columns->headings, header->fields.count))
        return false;
    for (size_t *count = &columns->headings.count; *count < header->fields.count; ++*count)
        if (!(columns->headings.at[*count] = strdup(header->fields.at[*count])))
            return false;
    return true;
}

void lsti_columns_free(columns_t *columns)
{
    forget_headings(columns);
    vector_free(&columns->headings);
    vector_free(&columns->patterns);
}

static heading_t heading_at(const columns_t *columns, size_t column)
{
    return lsti_heading_of(column < columns->headings.count ? columns->headings.at[column] : "");
}

bool lsti_is_aside(const columns_t *columns, size_t column)
{
    return heading_at(columns, column).claim == ASIDE;
}

/* Beside a column of oligos, capitals are more likely to be words than peptides. */
static look_t look_at(const choice_t *choice, size_t column)
{
    look_t look = lsti_look_of(choice->survey, column);
    bool is_outdone = choice->has_oligos && !lsti_holds_oligos(choice->survey, column);
    return look == CONVINCING && is_outdone ? PLAUSIBLE : look;
}

/* How well the content bears out the heading. The heading's claim counts only among equals. */
typedef enum { NO_CASE, WEAK_CASE, FAIR_CASE, STRONG_CASE } case_t;

static case_t case_for(const choice_t *choice, size_t column, claim_t claim)
{
    look_t look = look_at(choice, column);
    if (claim < UNKNOWN)
        return look == CONVINCING ? WEAK_CASE : NO_CASE;
    if (look == CONVINCING)
        return STRONG_CASE;
    if (claim == UNKNOWN)
        return look >= (column == USUAL_COLUMN ? FITTING : PLAUSIBLE) ? WEAK_CASE : NO_CASE;
    if (look >= (says_pattern(claim) ? FITTING : PLAUSIBLE))
        return STRONG_CASE;
    return look == FITTING ? FAIR_CASE : WEAK_CASE;
}

/* "Primer" heads the names, rather than short patterns, if it comes first and nothing else does. */
static claim_t claim_at(const choice_t *choice, size_t column)
{
    claim_t claim = heading_at(choice->columns, column).claim;
    bool may_be_names = says_subject(claim) && column == 0 && choice->names == NO_COLUMN &&
                        heading_at(choice->columns, USUAL_COLUMN).claim >= UNKNOWN;
    return may_be_names && look_at(choice, column) < CONVINCING ? UNKNOWN : claim;
}

enum { CLAIMS = EXACT_PATTERN + 1 };

static unsigned score_of(const choice_t *choice, size_t column)
{
    claim_t claim = claim_at(choice, column);
    case_t strength = case_for(choice, column, claim);
    if (says_subject(claim) && look_at(choice, column) < CONVINCING)
        claim = VAGUE_SUBJECT; /* beside "Primer sequence", "Primer" is the name */
    return strength == NO_CASE ? 0 : strength * CLAIMS + claim;
}

static double mean_length(const choice_t *choice, size_t column)
{
    size_t votes = lsti_votes_in(choice->survey, column);
    return votes > 0 ? (double)choice->survey->columns.at[column].symbols / (double)votes : 0;
}

/* Of two columns with one score. Among peptides, much shorter words are taken for their names. */
static bool is_better(const choice_t *choice, size_t column, size_t other)
{
    if (look_at(choice, column) != look_at(choice, other) && look_at(choice, column) == CONVINCING)
        return true;
    return look_at(choice, column) == CONVINCING && !choice->has_oligos &&
           claim_at(choice, column) == UNKNOWN &&
           mean_length(choice, column) >= 1.25 * mean_length(choice, other);
}

static bool is_rival(const choice_t *choice, size_t column, size_t best)
{
    return look_at(choice, column) == CONVINCING && !is_better(choice, best, column) &&
           choice->survey->columns.at[column].digest != choice->survey->columns.at[best].digest;
}

static size_t choose_one(const choice_t *choice)
{
    size_t best = choice->names == USUAL_COLUMN ? 0 : USUAL_COLUMN;
    unsigned best_score = score_of(choice, best);
    for (size_t column = 0; column < choice->count; column++) {
        unsigned score = score_of(choice, column);
        if (score > best_score || (score == best_score && is_better(choice, column, best))) {
            best = column;
            best_score = score;
        }
    }
    columns_t *columns = choice->columns;
    columns->is_certain = claim_at(choice, best) > UNKNOWN;
    for (size_t column = 0; column < choice->count; column++) {
        if (column == best || score_of(choice, column) != best_score)
            continue;
        columns->is_certain = false;
        if (columns->rival == NO_COLUMN && is_rival(choice, column, best))
            columns->rival = column;
    }
    return best;
}

static bool plays_role(const choice_t *choice, size_t column)
{
    heading_t heading = heading_at(choice->columns, column);
    bool needs_content = heading.claim == UNKNOWN && lsti_votes_in(choice->survey, column) > 0;
    return heading.role != NO_ROLE &&
           look_at(choice, column) >= (needs_content ? PLAUSIBLE : FITTING);
}

/* Two roles make an assay, unless they only accompany a column such as "Sequence" or "Spacer". */
static bool has_roles(const choice_t *choice, size_t best)
{
    heading_t heading = heading_at(choice->columns, best);
    if (heading.role == NO_ROLE && score_of(choice, best) >= STRONG_CASE * CLAIMS + SUBJECT)
        return false;
    unsigned roles = 0;
    for (size_t column = 0; column < choice->count; column++)
        if (plays_role(choice, column) && lsti_votes_in(choice->survey, column) > 0)
            roles |= 1U << heading_at(choice->columns, column).role;
    return (roles & (roles - 1)) != 0;
}

static bool is_searched(const columns_t *columns, size_t column)
{
    for (size_t i = 0; i < columns->patterns.count; i++)
        if (columns->patterns.at[i] == column)
            return true;
    return false;
}

static size_t choose_names(const choice_t *choice, const row_t *first)
{
    const columns_t *columns = choice->columns;
    size_t pattern = *columns->patterns.at;
    if (choice->names != NO_COLUMN)
        return choice->names == pattern ? NO_COLUMN : choice->names;
    for (size_t column = 0; column < columns->headings.count; column++)
        if (says_subject(heading_at(columns, column).claim) &&
            look_at(choice, column) < CONVINCING && !is_searched(columns, column))
            return column;
    if (columns->headings.count > 0)
        return pattern == 0 ? NO_COLUMN : 0;
    if (pattern >= BED_SEQUENCE && is_number(field_of(first, 1)) && is_number(field_of(first, 2)))
        return BED_NAME;
    if (pattern > 0)
        return 0;
    return is_number(field_of(first, 1)) ? NO_COLUMN : 1; /* such as a k-mer's count */
}

static lst_status_t take_wanted(const choice_t *choice, parser_t *parser, uint64_t line,
                                const char *wanted, size_t length)
{
    columns_t *columns = choice->columns;
    size_t column =
        strspn(wanted, "0123456789") == length
            ? (size_t)strtoull(wanted, NULL, 10) - 1
            : find_heading(columns->headings.at, columns->headings.count, wanted, length);
    columns->patterns.at[columns->patterns.count++] = column;
    if (column < choice->count)
        return LST_OK;
    return REFUSE_AT(parser, line, LST_ERR_INPUT,
                     "there is no column '%.*s'; give a heading, or a number from 1 to %zu",
                     length < LABEL_SIZE ? (int)length : LABEL_SIZE, wanted, choice->count);
}

static lst_status_t choose_queries(const choice_t *choice, parser_t *parser, uint64_t line)
{
    columns_t *columns = choice->columns;
    const char *wanted = parser->options.column;
    if (wanted)
        return take_wanted(choice, parser, line, wanted, strlen(wanted));
    size_t best = choose_one(choice);
    if (!has_roles(choice, best)) {
        columns->patterns.at[columns->patterns.count++] = best;
        return LST_OK;
    }
    for (size_t column = 0; column < choice->count; column++)
        if (plays_role(choice, column))
            columns->patterns.at[columns->patterns.count++] = column;
    columns->rival = NO_COLUMN;
    columns->is_certain = true;
    return LST_OK;
}

/* Adds the columns that are headed as one end of a pair. */
static void take_ends(const choice_t *choice, role_t role, role_t side, role_t strand)
{
    columns_t *columns = choice->columns;
    for (size_t column = 0; column < choice->count; column++) {
        role_t own = heading_at(columns, column).role;
        if ((own == role || own == side || own == strand) && look_at(choice, column) >= FITTING)
            columns->patterns.at[columns->patterns.count++] = column;
    }
}

/* The headings tell the two primers, or else they are the two columns most like oligos. */
static lst_status_t choose_pair(const choice_t *choice, parser_t *parser, uint64_t line)
{
    columns_t *columns = choice->columns;
    const char *wanted = parser->options.column, *comma = wanted ? strchr(wanted, ',') : NULL;
    columns->is_certain = true;
    if (wanted && !comma)
        return REFUSE_AT(parser, line, LST_ERR_INPUT, "pairs need two columns, as in --column 2,3");
    if (wanted) {
        TRY(take_wanted(choice, parser, line, wanted, (size_t)(comma - wanted)));
        return take_wanted(choice, parser, line, comma + 1, strlen(comma + 1));
    }
    take_ends(choice, FORWARD, LEFT, SENSE);
    size_t forwards = columns->patterns.count;
    take_ends(choice, REVERSE, RIGHT, ANTISENSE);
    if (forwards == 1 && columns->patterns.count == 2)
        return LST_OK;
    columns->patterns.count = 0;
    for (look_t look = CONVINCING; look >= FITTING && columns->patterns.count < 2; look--) {
        columns->patterns.count = 0;
        for (size_t column = choice->count > 2 && look < CONVINCING; column < choice->count;
             column++)
            if (look_at(choice, column) >= look && lsti_votes_in(choice->survey, column) > 0)
                columns->patterns.at[columns->patterns.count++] = column;
    }
    if (columns->patterns.count > 2)
        return REFUSE_AT(parser, line, LST_ERR_INPUT,
                         "%zu columns could hold primers; choose the forward and the reverse, as "
                         "in --column %zu,%zu",
                         columns->patterns.count, columns->patterns.at[0] + 1,
                         columns->patterns.at[1] + 1);
    /* What is wrong with the usual two is best said of the row itself. */
    if (columns->patterns.count < 2)
        for (columns->patterns.count = 0; columns->patterns.count < 2; columns->patterns.count++)
            columns->patterns.at[columns->patterns.count] = USUAL_COLUMN + columns->patterns.count;
    return LST_OK;
}

lst_status_t lsti_choose_columns(columns_t *columns, parser_t *parser, const survey_t *survey,
                                 const row_t *first)
{
    choice_t choice = {columns, survey, .count = first->fields.count, .names = NO_COLUMN};
    if (columns->headings.count == 0 && survey->columns.count > choice.count)
        choice.count = survey->columns.count;
    for (size_t column = choice.count; column-- > 0;) {
        choice.has_oligos |= lsti_holds_oligos(survey, column);
        if (heading_at(columns, column).claim == NAME)
            choice.names = column;
    }

    columns->rival = NO_COLUMN;
    columns->is_certain = parser->options.column != NULL;
    columns->patterns.count = 0;
    if (!vector_reserve(&columns->patterns, choice.count + 2))
        return REFUSE_AT(parser, first->line, LST_ERR_MEMORY, "out of memory");
    lst_status_t status = (parser->options.role == LST_ROLE_PAIRS ? choose_pair : choose_queries)(
        &choice, parser, first->line);
    if (status != LST_OK) {
        columns->patterns.count = 0;
        return status;
    }
    columns->is_evident = look_at(&choice, *columns->patterns.at) == CONVINCING;
    columns->name = choose_names(&choice, first);
    if (parser->options.role == LST_ROLE_PAIRS && is_searched(columns, columns->name))
        columns->name = NO_COLUMN;
    return LST_OK;
}

typedef struct {
    char text[LABEL_SIZE];
} label_t;

static label_t label_of(const columns_t *columns, size_t column)
{
    label_t label;
    if (column < columns->headings.count)
        snprintf(label.text, LABEL_SIZE, "%zu ('%.60s')", column + 1, columns->headings.at[column]);
    else
        snprintf(label.text, LABEL_SIZE, "%zu", column + 1);
    return label;
}

lst_status_t lsti_confirm_columns(const columns_t *columns, parser_t *parser, uint64_t line)
{
    size_t first = *columns->patterns.at, rival = columns->rival;
    if (rival != NO_COLUMN)
        return REFUSE_AT(parser, line, LST_ERR_INPUT,
                         "columns %s and %s could both hold the queries; choose one with --column",
                         label_of(columns, first < rival ? first : rival).text,
                         label_of(columns, first < rival ? rival : first).text);
    char list[6 * LABEL_SIZE] = "";
    for (size_t i = 0, size = 0; i < columns->patterns.count && size < 4 * LABEL_SIZE; i++)
        size += (size_t)snprintf(list + size, sizeof list - size, "%s%s", i > 0 ? ", " : "",
                                 label_of(columns, columns->patterns.at[i]).text);
    lsti_warn(parser->options.note, parser->options.context, "%s: the queries are in column%s %s",
              parser->source.name, columns->patterns.count > 1 ? "s" : "", list);
    return LST_OK;
}
