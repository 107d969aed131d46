#include "io/table/guess.h"

#include "io/format/letters.h"

enum { BED_NAME = 3, BED_SEQUENCE = 6 };

/* Among peptides, words that are shorter by this factor are taken for their names. */
static const double MUCH_LONGER = 1.25;

choice_t lsti_begin_choice(columns_t *columns, const survey_t *survey, const row_t *first)
{
    choice_t choice = {columns, survey, first, first->fields.count, .names = NO_COLUMN};
    if (columns->headings.count == 0 && survey->columns.count > choice.count)
        choice.count = survey->columns.count;
    for (size_t column = choice.count; column-- > 0;) {
        choice.has_oligos |= lsti_holds_oligos(survey, column);
        if (heading_at(columns, column).claim == NAME)
            choice.names = column;
    }
    return choice;
}

/* Beside a column of oligos, capitals are more likely to be words than peptides. */
look_t lsti_look_at(const choice_t *choice, size_t column)
{
    look_t look = lsti_look_of(choice->survey, column);
    bool is_outdone = choice->has_oligos && !lsti_holds_oligos(choice->survey, column);
    return look == CONVINCING && is_outdone ? PLAUSIBLE : look;
}

/* All that the rules know of a column. */
typedef struct {
    size_t place;
    claim_t claim;
    role_t role;
    look_t look;
    content_t content;
} column_t;

static bool could_hold_queries(const choice_t *choice, size_t place)
{
    content_t content = lsti_content_of(choice->survey, place);
    return heading_at(choice->columns, place).claim >= UNKNOWN &&
           (content.numbers == 0 || content.numbers < content.filled);
}

/* "Primer" heads the names, rather than short patterns, if it comes first and nothing else does. */
static column_t column_at(const choice_t *choice, size_t place)
{
    heading_t heading = heading_at(choice->columns, place);
    column_t column = {place, heading.claim, heading.role, lsti_look_at(choice, place),
                       lsti_content_of(choice->survey, place)};
    if (says_subject(column.claim) && column.look < CONVINCING && place == 0 &&
        choice->names == NO_COLUMN && could_hold_queries(choice, USUAL_COLUMN))
        column.claim = UNKNOWN;
    return column;
}

/* ---- One column of queries ---- */

/* "Sequence" over anything that fits, or "Primer" over primers. */
static bool is_headed_and_fits(column_t column)
{
    return says_pattern(column.claim) ? column.look >= FITTING
                                      : says_subject(column.claim) && column.look == CONVINCING;
}

/* "Motif" over GATC. */
static bool is_headed_and_plausible(column_t column)
{
    return says_subject(column.claim) && column.look == PLAUSIBLE;
}

/* Sequences under no heading that we know. */
static bool speaks_for_itself(column_t column)
{
    return column.claim == UNKNOWN && column.look == CONVINCING;
}

/* "Peptide" over MKV. */
static bool is_headed_and_possible(column_t column)
{
    return says_subject(column.claim) && column.look == FITTING;
}

/* What is wrong with its fields is best said of their rows. */
static bool is_headed_only(column_t column)
{
    return column.claim > UNKNOWN;
}

/* Short patterns under no heading that we know. */
static bool is_possible(column_t column)
{
    return column.claim == UNKNOWN &&
           column.look >= (column.place == USUAL_COLUMN ? FITTING : PLAUSIBLE);
}

/* Sequences under "Name" or "Gene". */
static bool is_misheaded(column_t column)
{
    return column.look == CONVINCING;
}

/* The first that any column meets decides. */
typedef bool rule_t(column_t column);
static rule_t *const RULES[] = {is_headed_and_fits, is_headed_and_plausible,
                                speaks_for_itself,  is_headed_and_possible,
                                is_headed_only,     is_possible,
                                is_misheaded};

static double mean_length(column_t column)
{
    return (double)column.content.symbols / (double)column.content.filled;
}

/* Of two columns that meet one rule. */
static bool is_better(const choice_t *choice, column_t one, column_t other)
{
    if (one.claim != other.claim)
        return one.claim > other.claim;
    if (one.look != CONVINCING || other.look != CONVINCING)
        return one.look == CONVINCING;
    return one.claim == UNKNOWN && !choice->has_oligos &&
           mean_length(one) >= MUCH_LONGER * mean_length(other);
}

/* Among equals the usual column wins, and then the first. */
static bool find_best(const choice_t *choice, rule_t *rule, column_t *best)
{
    bool is_found = rule(*best);
    for (size_t place = 0; place < choice->count; place++) {
        column_t column = column_at(choice, place);
        if (rule(column) && (!is_found || is_better(choice, column, *best))) {
            *best = column;
            is_found = true;
        }
    }
    return is_found;
}

/* Another column that meets the rule as well casts doubt on the choice. If it holds other sequences
 * it is a rival, as are sequences headed as names where the choice is merely possible. */
static void weigh_doubts(const choice_t *choice, rule_t *rule, column_t best)
{
    columns_t *columns = choice->columns;
    columns->is_certain = best.claim > UNKNOWN;
    for (size_t place = choice->count; place-- > 0;) {
        column_t column = column_at(choice, place);
        bool is_equal = place != best.place && rule(column) && column.claim == best.claim;
        columns->is_certain &= !is_equal;
        bool contends = is_equal ? !is_better(choice, best, column)
                                 : rule == is_possible && column.claim == NAME;
        if (contends && column.look == CONVINCING && column.content.digest != best.content.digest)
            columns->rival = place;
    }
}

static column_t choose_one(const choice_t *choice)
{
    column_t best = column_at(choice, choice->names == USUAL_COLUMN ? 0 : USUAL_COLUMN);
    for (size_t i = 0; i < sizeof RULES / sizeof *RULES; i++)
        if (find_best(choice, RULES[i], &best)) {
            weigh_doubts(choice, RULES[i], best);
            break;
        }
    return best;
}

/* ---- Assays and pairs ---- */

static void add_pattern(const choice_t *choice, size_t place)
{
    choice->columns->patterns.at[choice->columns->patterns.count++] = place;
}

static bool plays_role(const choice_t *choice, column_t column)
{
    bool needs_content =
        heading_at(choice->columns, column.place).claim == UNKNOWN && column.content.filled > 0;
    return column.role != NO_ROLE && column.look >= (needs_content ? PLAUSIBLE : FITTING);
}

/* Two roles make an assay, unless they only accompany a column such as "Sequence" or "Spacer". */
static bool is_assay(const choice_t *choice, column_t best)
{
    if (best.role == NO_ROLE && best.claim >= SUBJECT && is_headed_and_fits(best))
        return false;
    unsigned roles = 0;
    for (size_t place = 0; place < choice->count; place++) {
        column_t column = column_at(choice, place);
        roles |= plays_role(choice, column) && column.content.filled > 0 ? 1U << column.role : 0;
    }
    return (roles & (roles - 1)) != 0;
}

void lsti_guess_queries(const choice_t *choice)
{
    column_t best = choose_one(choice);
    if (!is_assay(choice, best)) {
        add_pattern(choice, best.place);
        return;
    }
    for (size_t place = 0; place < choice->count; place++)
        if (plays_role(choice, column_at(choice, place)))
            add_pattern(choice, place);
    choice->columns->rival = NO_COLUMN;
    choice->columns->is_certain = true;
}

/* These two add columns, and return how many. */
static size_t add_ends(const choice_t *choice, role_t role, role_t side, role_t strand)
{
    size_t before = choice->columns->patterns.count;
    for (size_t place = 0; place < choice->count; place++) {
        column_t column = column_at(choice, place);
        if ((column.role == role || column.role == side || column.role == strand) &&
            column.look >= FITTING)
            add_pattern(choice, place);
    }
    return choice->columns->patterns.count - before;
}

static size_t add_by_look(const choice_t *choice, size_t from, look_t look)
{
    for (size_t place = from; place < choice->count; place++) {
        column_t column = column_at(choice, place);
        if (column.look >= look && column.content.filled > 0)
            add_pattern(choice, place);
    }
    return choice->columns->patterns.count;
}

static bool takes_headed_ends(const choice_t *choice)
{
    return add_ends(choice, FORWARD, LEFT, SENSE) == 1 &&
           add_ends(choice, REVERSE, RIGHT, ANTISENSE) == 1;
}

static bool takes_evident_primers(const choice_t *choice)
{
    return add_by_look(choice, 0, CONVINCING) >= 2;
}

/* Beside names such as gene_F, a column of A and B is that of the pools, and no primer. */
static bool takes_scheme(const choice_t *choice)
{
    if (add_by_look(choice, 0, PLAUSIBLE) != 1)
        return false;
    return lsti_guess_primer_names(choice) != NO_COLUMN;
}

static bool takes_short_primers(const choice_t *choice)
{
    return add_by_look(choice, choice->count > 2, PLAUSIBLE) >= 2;
}

static bool takes_possible_primers(const choice_t *choice)
{
    return add_by_look(choice, choice->count > 2, FITTING) >= 2;
}

/* What is wrong with them is best said of the row itself. */
static bool takes_usual_columns(const choice_t *choice)
{
    add_pattern(choice, USUAL_COLUMN);
    add_pattern(choice, USUAL_COLUMN + 1);
    return true;
}

void lsti_guess_primers(const choice_t *choice)
{
    static bool (*const rules[])(const choice_t *) = {takes_headed_ends,      takes_evident_primers,
                                                      takes_scheme,           takes_short_primers,
                                                      takes_possible_primers, takes_usual_columns};
    for (size_t i = 0; !rules[i](choice); i++)
        choice->columns->patterns.count = 0;
}

/* ---- Names ---- */

size_t lsti_guess_names(const choice_t *choice)
{
    const columns_t *columns = choice->columns;
    const row_t *first = choice->first;
    size_t pattern = *columns->patterns.at;
    if (choice->names != NO_COLUMN)
        return choice->names;
    for (size_t place = 0; place < columns->headings.count; place++)
        if (says_subject(heading_at(columns, place).claim) &&
            lsti_look_at(choice, place) < CONVINCING && !lsti_is_searched(columns, place))
            return place;
    if (columns->headings.count > 0)
        return 0;
    if (pattern >= BED_SEQUENCE && lsti_is_number(field_of(first, 1)) &&
        lsti_is_number(field_of(first, 2)))
        return BED_NAME;
    if (pattern > 0)
        return 0;
    return lsti_is_number(field_of(first, 1)) ? NO_COLUMN : 1; /* such as a k-mer's count */
}

/* A column of nothing but F and R would pair every primer with every other. */
size_t lsti_guess_primer_names(const choice_t *choice)
{
    size_t usual = lsti_guess_names(choice), found = NO_COLUMN;
    for (size_t place = choice->count; place-- > 0;) {
        content_t content = lsti_content_of(choice->survey, place);
        bool is_sided = content.sided > 0 && 2 * content.sided >= content.filled &&
                        (content.distinct > 2 || content.distinct == content.filled);
        if (is_sided && !lsti_is_searched(choice->columns, place) &&
            (found == NO_COLUMN || found != usual))
            found = place;
    }
    return found;
}

/* Scores and sequences differ from row to row too, but name nothing. */
static bool could_identify(column_t column, const char *heading)
{
    if (column.content.numbers == 0)
        return column.look < CONVINCING && column.claim <= UNKNOWN;
    return lsti_is_listed(heading, strlen(heading), "scan scannr index row no number");
}

size_t lsti_find_identifiers(const choice_t *choice)
{
    const columns_t *columns = choice->columns;
    content_t names = lsti_content_of(
        choice->survey, columns->name == NO_COLUMN ? *columns->patterns.at : columns->name);
    size_t found = NO_COLUMN;
    for (size_t place = 0; place < choice->count && names.distinct < names.filled; place++) {
        column_t column = column_at(choice, place);
        if (column.content.distinct < choice->survey->rows || lsti_is_searched(columns, place))
            continue;
        if (column.claim == NAME)
            return place;
        if (found == NO_COLUMN && could_identify(column, heading_text(columns, place)))
            found = place;
    }
    return found;
}
