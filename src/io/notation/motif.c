/* A motif with counts or anchors, in the plainest form that the search takes: C-x(2,4)-C-x(2)-{P}
 * becomes CX{2,4}CXX[^P]. One without a range or an anchor is then a pattern like any other. */
#include "io/format/letters.h"
#include "io/notation/classes.h"

#include <inttypes.h>
#include <stdio.h>

enum { CLASS_SIZE = sizeof "[^<ABCDEFGHIJKLMNOPQRSTUVWXYZ>]", RANGE_SIZE = sizeof "{50000,50000}" };

static char capital_of(char letter)
{
    return (char)(letter & ~LOWER_CASE);
}

static void spell_class(const written_element_t *element, char text[CLASS_SIZE])
{
    char *to = stpcpy(text, element->is_negated ? "[^" : "[");
    to = stpcpy(to, element->anchor == START_ANCHOR ? "<" : "");
    for (const char *at = element->letters; at < element->letters + element->size; at++)
        if (is_letter(*at) && !memchr(text, capital_of(*at), (size_t)(to - text)))
            *to++ = capital_of(*at);
    stpcpy(to, element->anchor == END_ANCHOR ? ">]" : "]");
}

/* Without its count. In DNA a class becomes its IUPAC code; false if it has none. */
static bool spell_element(const written_element_t *element, bool is_dna, char text[CLASS_SIZE])
{
    memset(text, 0, CLASS_SIZE);
    if (element->size == 0) {
        *text = element->anchor == START_ANCHOR ? '<' : '>';
    } else if (!element->is_class) {
        bool is_any = *element->letters == '.' || capital_of(*element->letters) == 'X';
        *text = (char)(!is_any ? capital_of(*element->letters) : is_dna ? 'N' : 'X');
    } else {
        spell_class(element, text);
        if (is_dna && !element->anchor) {
            *text = lsti_code_of_class(whole_span(text));
            text[1] = '\0';
        }
    }
    return *text != '\0';
}

static bool put_text(bare_t *bare, const char *text)
{
    size_t size = strlen(text);
    if (!vector_reserve(&bare->symbols, bare->symbols.count + size + 1 + BLOCK_SIZE))
        return false;
    memcpy(bare->symbols.at + bare->symbols.count, text, size + 1);
    bare->symbols.count += size;
    return true;
}

bool lsti_read_as_motif(bare_t *bare, bool is_dna)
{
    motif_reader_t reader = lsti_read_motif(bare->written.start, span_size(bare->written));
    for (written_element_t element; lsti_next_element(&reader, &element);) {
        char text[CLASS_SIZE + RANGE_SIZE];
        if (!spell_element(&element, is_dna, text))
            note_fault(bare, BAD_CLASS,
                       (phrase_t){element.letters - 1, element.letters + element.size + 1});
        bool has_range = !element.anchor && element.least != element.most;
        if (has_range)
            snprintf(strchr(text, '\0'), RANGE_SIZE, "{%" PRIu32 ",%" PRIu32 "}", element.least,
                     element.most);
        for (uint32_t left = has_range || element.anchor ? 1 : element.least; left > 0; left--)
            if (!put_text(bare, text))
                return false;
    }
    return true;
}
