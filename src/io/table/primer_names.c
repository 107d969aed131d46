#include "io/table/primer_names.h"

#include "io/format/letters.h"

static pair_side_t side_of(phrase_t word)
{
    if (lsti_is_listed(word.start, span_size(word), "f fw fwd for forw forward fp l left sense"))
        return FORWARD_SIDE;
    if (lsti_is_listed(word.start, span_size(word), "r rv rev rvs reverse rp right antisense"))
        return REVERSE_SIDE;
    return NO_SIDE;
}

static bool is_joint(char byte)
{
    return byte && strchr("_-.:/| ", byte);
}

/* The last run of letters before `end`; it is empty if there is none. */
static phrase_t word_before(const char *name, const char *end)
{
    while (end > name && !is_letter(end[-1]))
        end--;
    const char *start = end;
    while (start > name && is_letter(start[-1]))
        start--;
    return (phrase_t){start, end};
}

static phrase_t last_side_word(phrase_t name, size_t shortest)
{
    phrase_t word = word_before(name.start, name.end);
    while (span_size(word) > 0 && (span_size(word) < shortest || side_of(word) == NO_SIDE))
        word = word_before(name.start, word.start);
    return word;
}

/* The end of a word from its last capital on, as in actbFwd or ACTBF. */
static phrase_t joined_side_word(phrase_t word)
{
    phrase_t end = {word.end, word.end};
    while (end.start > word.start && !is_capital(*--end.start)) {
    }
    return side_of(end) != NO_SIDE ? end : (phrase_t){word.end, word.end};
}

/* A gene may be called Rev, and a mutation R346T. So the last word comes first, then whole words,
 * and only then single letters. */
static phrase_t find_side_word(phrase_t name)
{
    phrase_t last = word_before(name.start, name.end), word = last;
    if (side_of(word) == NO_SIDE)
        word = last_side_word(name, 2);
    if (side_of(word) == NO_SIDE)
        word = last_side_word(name, 1);
    return side_of(word) == NO_SIDE ? joined_side_word(last) : word;
}

static phrase_t trimmed(phrase_t span)
{
    while (span.start < span.end && is_joint(*span.start))
        span.start++;
    while (span.start < span.end && is_joint(span.end[-1]))
        span.end--;
    return span;
}

static phrase_t without_alternate(phrase_t part)
{
    phrase_t word = word_before(part.start, part.end);
    return lsti_is_listed(word.start, span_size(word), "alt")
               ? trimmed((phrase_t){part.start, word.start})
               : part;
}

primer_name_t lsti_split_primer_name(const char *name)
{
    phrase_t whole = without_alternate(whole_span(name)), word = find_side_word(whole);
    if (side_of(word) == NO_SIDE)
        return (primer_name_t){whole, {whole.end, whole.end}, NO_SIDE, '\0'};
    phrase_t stem = trimmed((phrase_t){whole.start, word.start}),
             tail = trimmed((phrase_t){word.end, whole.end});
    bool is_numbered = lsti_is_listed(word.start, span_size(word), "left right") &&
                       tail.start > word.end && strspn(tail.start, "0123456789") >= span_size(tail);
    const char *joint = is_joint(*stem.end) ? stem.end : is_joint(*word.end) ? word.end : "";
    return (primer_name_t){without_alternate(stem),
                           {tail.start, is_numbered ? tail.start : tail.end},
                           side_of(word),
                           *joint};
}
