#include "io/table/headings.h"

#include "io/format/letters.h"

static const char names[] = "name id label identifier accession";
static const char patterns[] = "sequence seq pattern";
static const char subjects[] = "primer oligo oligonucleotide probe guide spacer protospacer grna "
                               "sgrna crrna sirna shrna barcode adapter motif kmer query peptide";

/* Wherever one of these stands in a heading, it is about something beside the query. */
static const char asides[] =
    "pam pfs flank flanking context overhang scaffold complement prev previous next preceding "
    "following before after upstream downstream";

/* These say so only as its last word: "Gene" is no query, but "Gene sequence" may be. */
static const char topics[] = "gene symbol sample protein enzyme species organism note comment "
                             "description length size count strand well plate pool";

/* These leave "Sequence" as exact as it is without them. */
static const char fillers[] = "dna rna nucleotide nt stripped plain naked unmodified base bare";

static const char *const roles[ROLES] = {
    [FORWARD] = "forward fwd fw for forw fwr f fp",
    [REVERSE] = "reverse rev rv rvs re r rp",
    [PROBE] = "probe prb pr p internal",
    [LEFT] = "left l lp",
    [RIGHT] = "right",
    [SENSE] = "sense top",
    [ANTISENSE] = "antisense bottom",
};

typedef struct {
    const char *at;
    size_t length;
} word_t;

/* Also in the plural. */
static bool is_one_of(word_t word, const char *words)
{
    bool is_plural = word.length > 2 && (word.at[word.length - 1] | LOWER_CASE) == 's';
    return lsti_is_listed(word.at, word.length, words) ||
           (is_plural && lsti_is_listed(word.at, word.length - 1, words));
}

/* A remark, such as "(5'-3')" or "5' to 3'", ends the heading. */
static bool starts_remark(const char *field, const char *at)
{
    return *at == '(' || *at == '[' ||
           (at[0] == '5' && at > field && !is_letter(at[1]) && memchr(at, '3', strnlen(at, 16)));
}

/* A capital starts a word too, as in PrimerName, but not inside one that we know, as in sgRNA. */
static size_t word_size(const char *at)
{
    size_t size = 0, hump = 0;
    for (; is_letter(at[size]); size++) {
        bool is_hump = size > 0 && !is_capital(at[size - 1]) && is_capital(at[size]);
        if (is_hump && !hump && (size > 2 || strncmp(at + size, "RNA", 3) != 0))
            hump = size;
        if (hump)
            return hump;
    }
    return size;
}

typedef struct {
    word_t last;
    size_t count; /* apart from fillers */
    bool has_subject, has_aside, has_number;
    role_t role;
} heading_words_t;

static heading_words_t read_words(const char *field)
{
    heading_words_t words = {.last = {field, 0}};
    for (const char *at = field; *at && !starts_remark(field, at);) {
        word_t word = {at, word_size(at)};
        words.has_number |= is_digit(*at);
        at += word.length > 0 ? word.length : 1;
        if (word.length == 0)
            continue;
        words.last = word;
        words.count += !is_one_of(word, fillers);
        words.has_subject |= is_one_of(word, subjects);
        words.has_aside |= is_one_of(word, asides);
        for (role_t role = FORWARD; role < ROLES && !words.role; role++)
            if (is_one_of(word, roles[role]))
                words.role = role;
    }
    return words;
}

/* A heading goes by its last word. One with a number in it, such as "primer_1", may be the name of
 * a pattern, and so claims nothing. */
static claim_t claim_of(const heading_words_t *words)
{
    if (words->has_number)
        return UNKNOWN;
    if (is_one_of(words->last, names))
        return NAME;
    if (words->has_aside || is_one_of(words->last, topics))
        return ASIDE;
    if (is_one_of(words->last, patterns))
        return words->count == 1 ? EXACT_PATTERN : words->has_subject ? PATTERN : VAGUE_PATTERN;
    if (is_one_of(words->last, subjects))
        return words->count == 1 ? SUBJECT : VAGUE_SUBJECT;
    return lsti_is_listed(words->last.at, words->last.length, "bases") ? VAGUE_PATTERN : UNKNOWN;
}

heading_t lsti_heading_of(const char *field)
{
    heading_words_t words = read_words(field);
    claim_t claim = claim_of(&words);
    return (heading_t){claim, claim < UNKNOWN ? NO_ROLE : words.role};
}

typedef struct {
    size_t names, patterns, subjects, asides;
} heading_tally_t;

static heading_tally_t tally_headings(const row_t *row)
{
    heading_tally_t tally = {0};
    for (size_t column = 0; column < row->fields.count; column++) {
        claim_t claim = lsti_heading_of(row->fields.at[column]).claim;
        tally.names += claim == NAME;
        tally.patterns += says_pattern(claim);
        tally.subjects += says_subject(claim);
        tally.asides += claim == ASIDE;
    }
    return tally;
}

static bool has_long_run(const row_t *row)
{
    for (size_t column = 0; column < row->fields.count; column++)
        if (lsti_has_long_run(row->fields.at[column]))
            return true;
    return false;
}

/* As in "AGLDEFMNC,Linear peptide". */
static bool describes_peptide(const row_t *row)
{
    const char *first = field_of(row, 0);
    return lsti_is_capitals(first) && strlen(first) >= SHORTEST_PEPTIDE &&
           lsti_heading_of(first).claim == UNKNOWN &&
           lsti_heading_of(field_of(row, 1)).claim == VAGUE_SUBJECT;
}

/* Any word spells a peptide, so "query,PEPTIDE", "probe,mkv" and a lone "PEPTIDE" are taken for
 * patterns. */
bool lsti_reads_as_header(const row_t *row, const char *pattern, bool is_expected)
{
    claim_t claim = has_long_run(row) ? UNKNOWN : lsti_heading_of(pattern).claim;
    bool is_capitals = lsti_is_capitals(pattern);
    bool is_sequence = claim == UNKNOWN && (is_capitals || lsti_is_nucleotides(pattern));
    if (has_long_run(row) || (is_sequence && !is_expected))
        return false;
    heading_tally_t tally = tally_headings(row);
    size_t known = tally.names + tally.patterns + tally.subjects;
    if (is_sequence)
        return tally.names > 0 && tally.patterns > 0;
    if (known >= 2 || (known == 1 && tally.asides > 0 && is_expected))
        return tally.patterns > 0 || !is_capitals || lsti_is_capitals(field_of(row, 0));
    bool is_named_subject =
        row->fields.count > 1 && says_subject(lsti_heading_of(field_of(row, 0)).claim);
    return known > 0 && is_expected && !is_named_subject && !is_capitals && !describes_peptide(row);
}

static bool is_plain_word(const char *field)
{
    return !field[strspn(field, "abcdefghijklmnopqrstuvwxyz")] && !lsti_could_be_oligo(field);
}

bool lsti_heads_sequences(const row_t *row, size_t column, bool may_be_pattern)
{
    const char *field = field_of(row, column);
    heading_t heading = lsti_heading_of(field);
    heading_tally_t tally = tally_headings(row);
    if (has_long_run(row))
        return false;
    if ((heading.claim == ASIDE || heading.claim == UNKNOWN) && heading.role == NO_ROLE)
        return !may_be_pattern && tally.asides > 0 &&
               is_plain_word(field); /* as in "enzyme,site" */
    return !may_be_pattern || !lsti_is_capitals(field) ||
           (tally.names + tally.asides > 0 && lsti_is_capitals(field_of(row, 0)));
}

bool lsti_has_only_labels(const row_t *row)
{
    size_t labels = 0;
    for (size_t column = 0; column < row->fields.count; column++) {
        const char *field = row->fields.at[column];
        bool spans_columns = strcmp(field, field_of(row, column + 1)) == 0 ||
                             (column > 0 && strcmp(field, field_of(row, column - 1)) == 0);
        bool is_label = lsti_is_words(field) || lsti_heading_of(field).claim != UNKNOWN ||
                        (spans_columns && !lsti_could_be_oligo(field));
        if (*field && (!is_label || lsti_has_long_run(field)))
            return false;
        labels += *field != '\0';
    }
    return labels >= 2;
}

static bool has_plain_heading(const row_t *row)
{
    for (size_t column = 0; column < row->fields.count; column++) {
        claim_t claim = lsti_heading_of(row->fields.at[column]).claim;
        if (claim == NAME || claim >= PATTERN)
            return true;
    }
    return false;
}

/* Below what is a header by itself, it takes more to show that a row holds no data. */
bool lsti_is_lower_header(const row_t *row, const row_t *upper)
{
    return has_plain_heading(row) && lsti_reads_as_header(row, field_of(row, 1), true) &&
           (lsti_has_only_labels(row) || !lsti_reads_as_header(upper, field_of(upper, 1), true));
}
