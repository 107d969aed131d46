/* The rules that choose a word index's suffixes. */
#ifndef LSTRIE_INDEX_SPARSE_WORDS_H
#define LSTRIE_INDEX_SPARSE_WORDS_H

#include "base/enzymes.h"
#include "base/text.h"
#include "index/spelling.h"

enum { RULE_TEXT_SIZE = 24 };

static inline bool has_words(const word_rule_t *rule)
{
    return rule->name[0] != '\0';
}

/* The starts then follow from no rule, and only the leaves record them. */
static inline bool is_given(const word_rule_t *rule)
{
    return strncmp(rule->name, "given", sizeof rule->name) == 0;
}

/* NULL unless the rule is an enzyme's. */
static inline const enzyme_t *enzyme_of(const word_rule_t *rule)
{
    return rule->period ? NULL : lsti_enzyme_of_field(rule->name, sizeof rule->name);
}

/* Whether the starts within a suffix follow from its own symbols, so that a tree can grow online.
 */
static inline bool has_suffix_links(const word_rule_t *rule)
{
    return rule->period || (enzyme_of(rule) && !lsti_is_wide(enzyme_of(rule)));
}

/* Reads a rule as lst_build_options_t has it. A file's path gives "given", and sets `*is_file`. */
lst_status_t lsti_parse_word_rule(const char *text, word_rule_t *rule, bool *is_file,
                                  lst_error_t *error);

/* Writes it so, and returns `text`. */
const char *lsti_describe_word_rule(const word_rule_t *rule, char text[RULE_TEXT_SIZE]);

/* Fails for a rule that does not exist, or is for the other alphabet. */
lst_status_t lsti_check_word_rule(const word_rule_t *rule, alphabet_t alphabet, lst_error_t *error);

/* Tells where a word starts, from the symbols on either side or from a count of them. */
typedef struct {
    uint32_t period;        /* or 0, and then there is */
    const enzyme_t *enzyme; /* with these two: */
    /* For each code, a bit for each that a cut parts from it. */
    uint32_t cut_before[MAX_ALPHABET + 1];
    spelling_t spelling; /* for what follows a gap, which may be a stop */
} word_automaton_t;

/* For a rule that is sound and not given. An enzyme that is not told the spelling takes a stop for
 * any other gap, as it did before STOPS_VERSION. */
word_automaton_t lsti_word_automaton(const word_rule_t *rule, spelling_t spelling);

/* Whether a word starts at a symbol that follows a gap in its sequence. */
bool lsti_starts_after_gap(const word_automaton_t *automaton, uint64_t position, unsigned code);

/* Whether a word starts at a symbol by the automaton alone. `origin` is its sequence's start. */
static inline bool starts_word(const word_automaton_t *automaton, alphabet_t alphabet, text_t text,
                               uint64_t origin, uint64_t position)
{
    if (automaton->period)
        return (uint32_t)(position - origin) % automaton->period == 0;
    if (position == origin)
        return true;
    unsigned left = code_at(alphabet, text, position - 1),
             right = code_at(alphabet, text, position);
    return left == GAP ? lsti_starts_after_gap(automaton, position, right)
                       : automaton->cut_before[left] >> right & 1;
}

/* Whether a sequence's second symbol starts a word only because it follows an initial M. */
static inline bool has_extra_start(const word_automaton_t *automaton, alphabet_t alphabet,
                                   text_t text, uint64_t origin)
{
    return automaton->enzyme && letter_of(alphabet, code_at(alphabet, text, origin) - 1) == 'M' &&
           code_at(alphabet, text, origin + 1) != GAP &&
           !starts_word(automaton, alphabet, text, origin, origin + 1);
}

static inline void set_bit(uint64_t *marks, uint64_t position)
{
    marks[position / 64] |= UINT64_C(1) << position % 64;
}

/* Sets the bit of each symbol that starts a word in the sequence at [origin, end). */
void lsti_mark_words(const word_automaton_t *automaton, alphabet_t alphabet, text_t text,
                     uint64_t origin, uint64_t end, uint64_t *marks);

#endif
