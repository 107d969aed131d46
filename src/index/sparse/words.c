#include "index/sparse/words.h"

#include "base/status.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

enum { CODON = 3 };

static word_rule_t rule_named(const char *name, uint64_t period)
{
    word_rule_t rule = {.period = (uint32_t)period};
    memcpy(rule.name, name, min_u64(strlen(name), sizeof rule.name));
    return rule;
}

static lst_status_t parse_period(const char *text, word_rule_t *rule, lst_error_t *error)
{
    const char *digits = strchr(text, ':') + 1;
    uint64_t period = strtoull(digits, NULL, 10);
    if (digits[strspn(digits, "0123456789")] || period == 0 || period > LST_MAX_SEQUENCE_LENGTH)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "the rule '%.60s' needs a whole number from 1 to %" PRIu64 " after the colon",
                    text, LST_MAX_SEQUENCE_LENGTH);
    *rule = rule_named("every", period);
    return LST_OK;
}

lst_status_t lsti_parse_word_rule(const char *text, word_rule_t *rule, bool *is_file,
                                  lst_error_t *error)
{
    const enzyme_t *enzyme;
    lst_error_t no_enzyme;
    *is_file = false;
    *rule = rule_named("given", 0);
    if (strncasecmp(text, "every:", strlen("every:")) == 0)
        return parse_period(text, rule, error);
    if (strcasecmp(text, "codon") == 0)
        *rule = rule_named("codon", CODON);
    else if (lsti_find_enzyme(text, &enzyme, &no_enzyme) == LST_OK)
        *rule = rule_named(enzyme->name, 0);
    else if (strcmp(text, "given") != 0)
        *is_file = true;
    if (*is_file && strcmp(text, "-") != 0 && access(text, F_OK) != 0)
        return FAIL(error, LST_ERR_ARGUMENT,
                    "the rule for words '%.200s' is not codon, every:K or a BED file, and %s", text,
                    no_enzyme.message);
    return LST_OK;
}

const char *lsti_describe_word_rule(const word_rule_t *rule, char text[RULE_TEXT_SIZE])
{
    snprintf(text, RULE_TEXT_SIZE, "%.*s", (int)sizeof rule->name, rule->name);
    if (enzyme_of(rule))
        snprintf(text, RULE_TEXT_SIZE, "%s", enzyme_of(rule)->name);
    if (strcmp(text, "every") == 0)
        snprintf(text, RULE_TEXT_SIZE, "every:%" PRIu32, rule->period);
    return text;
}

lst_status_t lsti_check_word_rule(const word_rule_t *rule, alphabet_t alphabet, lst_error_t *error)
{
    char text[RULE_TEXT_SIZE];
    bool is_codon = strcmp(lsti_describe_word_rule(rule, text), "codon") == 0;
    if (is_codon && !is_dna(alphabet))
        return FAIL(
            error, LST_ERR_ARGUMENT,
            "the rule 'codon' is for DNA, and the sequences are protein; every:3 serves both");
    if (rule->period ? (is_codon && rule->period == CODON) || strchr(text, ':') : is_given(rule))
        return LST_OK;
    if (!enzyme_of(rule))
        return FAIL(error, LST_ERR_ARGUMENT, "there is no rule '%s' for words", text);
    if (is_dna(alphabet))
        return FAIL(error, LST_ERR_ARGUMENT,
                    "the rule '%s' is for protein, and the sequences are DNA", text);
    return LST_OK;
}

/* Well inside a protein, for an enzyme that is not wide. */
static bool cuts_between(const enzyme_t *enzyme, char left, unsigned right)
{
    return lsti_is_cut(enzyme, P1_PRIME, SUBSITES,
                       (char[]){'X', left, letter_of(PROTEIN, right - 1), 'X'});
}

word_automaton_t lsti_word_automaton(const word_rule_t *rule, spelling_t spelling)
{
    word_automaton_t automaton = {rule->period, enzyme_of(rule), .spelling = spelling};
    for (unsigned left = 1; automaton.enzyme && left <= PROTEIN.size; left++)
        for (unsigned right = 1; right <= PROTEIN.size; right++)
            automaton.cut_before[left] |=
                (uint32_t)cuts_between(automaton.enzyme, letter_of(PROTEIN, left - 1), right)
                << right;
    return automaton;
}

bool lsti_starts_after_gap(const word_automaton_t *automaton, uint64_t position, unsigned code)
{
    return cuts_between(automaton->enzyme, residue_at(automaton->spelling, position - 1, GAP),
                        code);
}

/* The automaton reads one symbol on either side, and these enzymes more. */
static void mark_wide_cuts(const word_automaton_t *automaton, text_t text, uint64_t origin,
                           uint64_t end, uint64_t *marks)
{
    char letters[SUBSITES] = "";
    for (uint64_t next = origin; next <= end; next++) {
        memmove(letters, letters + 1, P2_PRIME);
        letters[P2_PRIME] = residue_at(automaton->spelling, next, code_at(PROTEIN, text, next));
        if (next > origin && code_at(PROTEIN, text, next - 1) != GAP &&
            lsti_is_cut(automaton->enzyme, next - 1 - origin, end - origin, letters))
            set_bit(marks, next - 1);
    }
}

void lsti_mark_words(const word_automaton_t *automaton, alphabet_t alphabet, text_t text,
                     uint64_t origin, uint64_t end, uint64_t *marks)
{
    if (automaton->enzyme && lsti_is_wide(automaton->enzyme)) {
        mark_wide_cuts(automaton, text, origin, end, marks);
        return;
    }
    for (uint64_t position = origin; position < end; position += max_u64(automaton->period, 1)) {
        bool starts =
            code_at(alphabet, text, position) != GAP &&
            (automaton->period || starts_word(automaton, alphabet, text, origin, position));
        marks[position / 64] |= (uint64_t)starts << position % 64;
    }
    if (has_extra_start(automaton, alphabet, text, origin))
        set_bit(marks, origin + 1);
}
