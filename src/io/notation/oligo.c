/* The bases of an oligo, without the notation of its chemistry. */
#include "io/bytes/decoder.h"
#include "io/format/letters.h"
#include "io/notation/classes.h"
#include "io/notation/tags.h"

enum { LONGEST_LABEL = 16 };

typedef struct {
    bare_t *bare;
    const char *at, *end;
    bool has_sugars, is_long;
    size_t hyphens; /* since the last base; what follows them decides whether they are gaps */
    bool after_tag;
    phrase_t open_tag; /* an unknown one, which is a fault if another base follows */
} oligo_t;

static bool is_sugar_prefix(const char *at)
{
    return *at && strchr("dfmr", *at) && at[1] && strchr("ACGTUIN", at[1]);
}

/* r, m and d are IUPAC codes too, so it takes more than one of them before a capital: two in a
 * row, or else no other lower case and some other sign of chemistry. */
static bool writes_sugars(phrase_t span)
{
    bool has_other_lower = false, has_chemistry = false;
    for (const char *at = span.start; at < span.end; at++) {
        const char *tag_end = *at == '/' ? memchr(at + 1, '/', (size_t)(span.end - at - 1))
                                         : lsti_after_brackets(at, span.end);
        if (tag_end) {
            has_chemistry = true;
            at = tag_end - (*at != '/');
        } else if (is_sugar_prefix(at)) {
            if (is_sugar_prefix(at + 2 + strspn(at + 2, "* ")))
                return true;
            has_chemistry |= *at == 'f' || at[1] == 'U' || at[1] == 'I';
        } else if (*at == '*' || *at == '+') {
            has_chemistry = true;
        } else if (strchr("([{<", *at)) {
            break;
        } else {
            has_other_lower |= is_letter(*at) && !is_capital(*at);
        }
    }
    return has_chemistry && !has_other_lower;
}

static void settle_hyphens(oligo_t *oligo, bool before_base)
{
    bool joins_groups = before_base && oligo->hyphens == 1 && oligo->bare->symbols.count > 0;
    if (joins_groups && !oligo->after_tag)
        note_dropped(oligo->bare, HYPHENS);
    for (; oligo->hyphens > 0; oligo->hyphens--)
        if (!joins_groups && !oligo->after_tag)
            put_symbol(oligo->bare, '-');
    oligo->after_tag = false;
}

static void put_base(oligo_t *oligo, char base)
{
    if (oligo->open_tag.start)
        note_fault(oligo->bare, UNKNOWN_TAG, oligo->open_tag);
    settle_hyphens(oligo, true);
    put_symbol(oligo->bare, base);
}

/* At either end a tag need not be known, since it cannot shift any base. */
static void drop_tag(oligo_t *oligo, phrase_t tag, notation_t kind, bool is_known)
{
    if (!is_known && oligo->bare->symbols.count > 0 && !oligo->open_tag.start)
        oligo->open_tag = tag;
    note_dropped(oligo->bare, kind);
    oligo->hyphens = 0;
    oligo->after_tag = true;
    oligo->at = tag.end;
}

static size_t count_bases(phrase_t span)
{
    size_t bases = 0;
    for (; span.start < span.end; span.start++)
        bases += is_base(*span.start);
    return bases;
}

/* Bases in brackets that are no choice may be a PAM or a site, and must not pass for a tag. */
static void take_tag(oligo_t *oligo, phrase_t tag)
{
    phrase_t name = {tag.start + 1, tag.end - 1};
    bool is_choice = *tag.start == '[' || memchr(name.start, '/', span_size(name));
    char code = (char)(is_choice ? lsti_code_of_choice(name) : '\0');
    bool is_label = !code && lsti_is_label(name);
    char base = (char)(code || is_label ? code : lsti_base_of_tag(name));
    if (base) {
        oligo->after_tag = oligo->hyphens > 0;
        put_base(oligo, base);
    } else if (count_bases(name) == span_size(name)) {
        note_fault(oligo->bare, UNKNOWN_TAG, tag);
    }
    drop_tag(oligo, tag, code ? CHOICES : TAGS, base || is_label);
}

/* A class becomes its IUPAC code. Where none is expected, it takes a ^ or a / to make one of what
 * may be a tag. A known tag wins. */
static bool take_class(oligo_t *oligo, phrase_t brackets)
{
    bare_t *bare = oligo->bare;
    phrase_t name = {brackets.start + 1, brackets.end - 1};
    bool is_plain = *name.start == '^' ||
                    (span_size(name) > 1 && name.start[1] == '/' && !lsti_code_of_choice(name));
    class_t kind = bare->takes_classes || is_plain ? lsti_judge_class(bare, brackets) : NOT_A_CLASS;
    if (kind == NOT_A_CLASS)
        return false;
    if (*name.start != '^' && lsti_is_label(name)) {
        drop_tag(oligo, brackets, NAMED_TAGS, true);
        return true;
    }
    char code = (char)(kind == SOUND_CLASS ? lsti_code_of_class(brackets) : '\0');
    if (code)
        put_base(oligo, code);
    else
        note_fault(bare, BAD_CLASS, brackets);
    oligo->at = brackets.end;
    return true;
}

static phrase_t word_at(const oligo_t *oligo)
{
    phrase_t word = {oligo->at, oligo->at};
    while (word.end < oligo->end && span_size(word) <= LONGEST_LABEL &&
           (is_letter(*word.end) || is_digit(*word.end) || *word.end == '_' ||
            (*word.end == '.' && is_digit(word.end[1]))))
        word.end++;
    return word;
}

/* A word that a dash sets off, as in FAM-...-BHQ1, 6-FAM-... or a cell barcode's -1. */
static bool take_label(oligo_t *oligo)
{
    phrase_t word = word_at(oligo);
    size_t size = span_size(word);
    bool is_first = oligo->bare->symbols.count == 0;
    const char *next = word.end + strspn(word.end, " ");
    bool is_set_off = next < oligo->end ? dash_size(next) > 0 : !is_first;
    if (size == 0 || size > LONGEST_LABEL || !is_set_off || (!is_first && oligo->hyphens == 0))
        return false;

    char text[LONGEST_LABEL + 1] = "";
    memcpy(text, word.start, size);
    bool is_number = text[strspn(text, "0123456789")] == '\0';
    bool is_known = lsti_is_label(word);
    bool is_strange = !lsti_could_be_oligo(text) && 2 * count_bases(word) <= size;
    if (is_number && is_first && strcmp(text, "3") == 0)
        return false; /* written backwards */
    if (!is_known && !(is_number && !is_first) && !(is_strange && oligo->is_long))
        return false;
    drop_tag(oligo, word, is_number && !oligo->after_tag ? HYPHENS : TAGS,
             is_known || (is_number && oligo->after_tag));
    return true;
}

static void take_character(oligo_t *oligo)
{
    bare_t *bare = oligo->bare;
    const char *at = oligo->at++;
    if (*at == '*' || (*at == '+' && is_letter(at[1])))
        note_dropped(bare, MARKS);
    else if (is_sugar_prefix(at) && oligo->has_sugars)
        note_dropped(bare, SUGARS);
    else if (is_symbol(*at))
        put_base(oligo, (char)(*at == '.' && bare->takes_classes ? 'N' : *at));
    else
        note_fault(bare, STRANGE_BYTE, (phrase_t){at, at + 1});
    if (is_sugar_prefix(at) && !oligo->has_sugars)
        bare->doubt = CODE_NOT_SUGAR;
}

static const char *end_of_tag(const oligo_t *oligo)
{
    if (*oligo->at != '/')
        return lsti_after_brackets(oligo->at, oligo->end);
    const char *slash = memchr(oligo->at + 1, '/', (size_t)(oligo->end - oligo->at - 1));
    return slash ? slash + 1 : NULL;
}

static void take_piece(oligo_t *oligo)
{
    const char *at = oligo->at, *tag_end = end_of_tag(oligo);
    size_t label = lsti_end_label_size(at, oligo->bare->symbols.count == 0 ? '5' : '3');
    if (blank_size(at) > 0) {
        put_blank(oligo->bare);
        oligo->at += blank_size(at);
    } else if (dash_size(at) > 0) {
        oligo->hyphens++;
        oligo->at += dash_size(at);
    } else if (label > 0) {
        drop_tag(oligo, (phrase_t){at, at + label}, END_LABELS, false);
    } else if (tag_end) {
        if (!take_class(oligo, (phrase_t){at, tag_end}))
            take_tag(oligo, (phrase_t){at, tag_end});
    } else if (oligo->bare->takes_classes && strchr("[]", *at)) {
        note_fault(oligo->bare, BAD_CLASS, (phrase_t){at, oligo->end});
    } else if (!take_label(oligo)) {
        take_character(oligo);
    }
}

void lsti_read_oligo(bare_t *bare)
{
    oligo_t oligo = {.bare = bare,
                     .at = bare->written.start,
                     .end = bare->written.end,
                     .has_sugars = writes_sugars(bare->written),
                     .is_long = count_bases(bare->written) >= LONG_BASE_RUN};
    while (oligo.at < oligo.end && bare->fault == NO_FAULT)
        take_piece(&oligo);
    settle_hyphens(&oligo, false);
}
