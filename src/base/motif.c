#include "base/motif.h"

#include "base/ascii.h"
#include "base/typeset.h"

#define SPELT(number) #number
#define SPELL(number) SPELT(number)

/* More letters in braces may be a tag, such as {FAM}. */
enum { LONGEST_PLAIN_EXCLUSION = 2 };

static bool is_among(char byte, const char *bytes)
{
    return byte && strchr(bytes, byte);
}

/* Applies blank_size or dash_size to a text that need not end in NUL. */
static inline size_t measure(size_t (*size_of)(const char *), const char *at, const char *end)
{
    char next[LONGEST_TYPESET + 1] = "";
    for (size_t i = 0; i < LONGEST_TYPESET && at + i < end; i++)
        next[i] = at[i];
    return size_of(next);
}

motif_reader_t lsti_read_motif(const char *text, size_t size)
{
    motif_reader_t reader = {text, text, text + size, false, false};
    for (const char *at = text; at < reader.end && !reader.is_hyphenated; at++)
        reader.is_hyphenated = measure(dash_size, at, reader.end) > 0;
    bool has_full_stop = size > 1 && text[size - 1] == '.' &&
                         (text[size - 2] == '>' || (reader.is_hyphenated && text[size - 2] != '-'));
    reader.end -= has_full_stop;
    return reader;
}

/* The next byte that is no blank, or NUL. */
static char peek(motif_reader_t *reader)
{
    for (size_t size; (size = measure(blank_size, reader->at, reader->end)) > 0;)
        reader->at += size;
    return (char)(reader->at < reader->end ? *reader->at : '\0');
}

static bool take(motif_reader_t *reader, char byte)
{
    bool is_there = peek(reader) == byte;
    reader->at += is_there;
    return is_there;
}

static bool take_hyphen(motif_reader_t *reader)
{
    peek(reader);
    size_t size = measure(dash_size, reader->at, reader->end);
    reader->at += size;
    return size > 0;
}

static bool has_ended(motif_reader_t *reader)
{
    peek(reader);
    return reader->at == reader->end;
}

/* One beyond the limit stands for all that are larger. */
static bool take_number(motif_reader_t *reader, uint32_t *number)
{
    bool has_digit = is_digit(peek(reader));
    for (*number = 0; reader->at < reader->end && is_digit(*reader->at); reader->at++)
        *number =
            *number > LST_MAX_MOTIF_LENGTH ? *number : 10 * *number + (uint32_t)(*reader->at - '0');
    return has_digit;
}

static bool is_at_count(motif_reader_t reader)
{
    return (take(&reader, '{') || (reader.is_hyphenated && take(&reader, '('))) &&
           is_digit(peek(&reader));
}

static bool take_count(motif_reader_t *reader, written_element_t *element)
{
    element->count_bracket = peek(reader);
    reader->at++;
    char closing = element->count_bracket == '{' ? '}' : ')';
    take_number(reader, &element->least);
    element->most = element->least;
    return (!take(reader, ',') || take_number(reader, &element->most)) && take(reader, closing);
}

/* [ST], [^P], {P}, [G>], or (S/T), which needs its separators to be no modification. */
static bool take_class(motif_reader_t *reader, written_element_t *element)
{
    bool is_first = reader->at == reader->start;
    char opening = *reader->at++;
    element->is_class = true;
    element->is_negated = opening == '{' || (opening == '[' && take(reader, '^'));
    if (is_first && opening == '[' && take(reader, '<'))
        element->anchor = START_ANCHOR;
    element->letters = reader->at;
    size_t letters = 0;
    for (; is_letter(peek(reader)) || is_among(peek(reader), "/|,"); reader->at++)
        letters += is_letter(*reader->at);
    element->size = (size_t)(reader->at - element->letters);
    if (opening == '[' && !element->anchor && take(reader, '>'))
        element->anchor = END_ANCHOR;
    return letters > 0 && (opening != '(' || (letters > 1 && element->size == 2 * letters - 1)) &&
           take(reader, (char)(opening == '['   ? ']'
                               : opening == '{' ? '}'
                                                : ')'));
}

static bool take_element(motif_reader_t *reader, written_element_t *element)
{
    bool is_first = reader->at == reader->start;
    if (!is_first)
        take_hyphen(reader);
    char byte = peek(reader);
    *element = (written_element_t){reader->at, .least = 1, .most = 1};
    if (byte == '>' || (byte == '<' && is_first)) {
        element->anchor = *reader->at++ == '<' ? START_ANCHOR : END_ANCHOR;
    } else if (is_letter(byte) || byte == '.') {
        element->size = 1;
        reader->at++;
    } else if (!is_among(byte, "[{(") || !take_class(reader, element)) {
        return false;
    }
    if (!element->anchor)
        return !is_at_count(*reader) || take_count(reader, element);
    element->least = 0;
    element->most = element->size > 0;
    return element->anchor == START_ANCHOR || has_ended(reader);
}

bool lsti_next_element(motif_reader_t *reader, written_element_t *element)
{
    if (reader->is_broken || reader->at == reader->end)
        return false;
    reader->is_broken = !take_element(reader, element);
    peek(reader);
    return !reader->is_broken;
}

/* ---- Telling a motif from a peptide or an oligo with its notation ---- */

static bool is_wildcard(const written_element_t *element)
{
    return !element->is_class && element->size == 1 && is_among(*element->letters, "xXN.");
}

/* Whether only a motif would have this element. A modification such as M(16) does not stand alone
 * between hyphens. */
static bool is_telling(const written_element_t *element, bool stands_alone)
{
    char letter = (char)(element->size == 1 && !element->is_class ? *element->letters : '\0');
    if (element->count_bracket)
        return element->count_bracket == '{' || stands_alone || element->is_class ||
               is_among(letter, "xX") || element->least != element->most;
    return element->anchor || (letter == 'x' && stands_alone) ||
           (element->is_class && element->letters[-1] == '{' && *element->letters < 'a' &&
            element->size <= LONGEST_PLAIN_EXCLUSION);
}

static bool has_braced_count(const char *text, size_t size)
{
    for (size_t i = 1; i < size; i++)
        if (is_digit(text[i]) &&
            (text[i - 1] == '{' ||
             (i > 2 && text[i - 1] == '(' && text[i - 3] == '-' && is_among(text[i - 2], "xX"))))
            return true;
    return false;
}

/* As in X{2-4} or x(2..4), which would otherwise be dropped like a modification. */
static bool has_range_without_comma(const char *text, size_t size)
{
    for (size_t i = 1; i < size; i++) {
        if (text[i] != '{' && (text[i] != '(' || !is_among(text[i - 1], "xXnN]}")))
            continue;
        motif_reader_t reader = {text, text + i + 1, text + size, false, false};
        uint32_t number;
        if (!take_number(&reader, &number))
            continue;
        bool is_parted = take_hyphen(&reader);
        for (unsigned dots = 1; take(&reader, '.'); dots++)
            is_parted = dots > 1;
        if (is_parted && take_number(&reader, &number) && is_among(peek(&reader), ")}"))
            return true;
    }
    return false;
}

static bool has_punctuation(const char *text, size_t size)
{
    bool has_any = false;
    for (size_t i = 0; i < size; i++)
        has_any |= !is_letter(text[i]);
    return has_any;
}

static const char *fault_of(const motif_form_t *form, bool runs_backwards)
{
    if (runs_backwards)
        return "a range must have its smaller number first";
    if (form->longest > LST_MAX_MOTIF_LENGTH)
        return "a motif may span at most " SPELL(LST_MAX_MOTIF_LENGTH) " symbols";
    return form->shortest == 0 ? "a motif needs a symbol that cannot be left out" : NULL;
}

motif_form_t lsti_motif_form(const char *text, size_t size)
{
    if (!has_punctuation(text, size))
        return (motif_form_t){0};
    motif_form_t form = {0};
    motif_reader_t reader = lsti_read_motif(text, size);
    bool all_alone = reader.is_hyphenated, follows_hyphen = true, runs_backwards = false;
    for (written_element_t element; lsti_next_element(&reader, &element);) {
        bool is_parted = reader.at == reader.end || *reader.at == '>' ||
                         measure(dash_size, reader.at, reader.end) > 0 || element.size == 0;
        bool stands_alone = reader.is_hyphenated && follows_hyphen && is_parted;
        form.is_motif |= is_telling(&element, stands_alone);
        form.is_flexible |= element.anchor || element.least != element.most;
        form.has_spacer |= is_wildcard(&element) && element.most > 1 &&
                           (element.least != element.most || *element.letters != 'N');
        form.shortest += element.least;
        form.longest += element.most;
        runs_backwards |= element.least > element.most;
        all_alone &= stands_alone;
        follows_hyphen = is_parted;
    }
    if (reader.is_broken && has_range_without_comma(text, size))
        return (motif_form_t){.is_motif = true,
                              .fault = "write a range with a comma, as X{2,4} or C-x(2,4)-C"};
    if (reader.is_broken && has_braced_count(text, size))
        return (motif_form_t){.is_motif = true,
                              .is_malformed = true,
                              .fault = "write a motif as CX{2,4}C[^P], or as C-x(2,4)-C-{P}"};
    if (reader.is_broken || !(form.is_motif || all_alone))
        return (motif_form_t){0};
    form.is_motif = true;
    form.fault = fault_of(&form, runs_backwards);
    return form;
}
