#include "cli/plot/xml.h"

#include <stdbool.h>

typedef struct {
    int size; /* in bytes */
    bool is_allowed;
} character_t;

static character_t character_at(const char *text)
{
    /* Below these, a code of so many bytes is a control character or has a shorter spelling. */
    static const uint32_t least_codes[] = {0, ' ', 0xa0, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text;
    if (*bytes >= 0x80 && (*bytes < 0xc0 || *bytes >= 0xf8))
        return (character_t){1, false};
    int size = 1 + (*bytes >= 0xc0) + (*bytes >= 0xe0) + (*bytes >= 0xf0);
    uint32_t code = size == 1 ? *bytes : *bytes & 0x7fU >> size;
    for (int i = 1; i < size; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return (character_t){1, false};
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    bool is_reserved = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff;
    return (character_t){size, code >= least_codes[size] && code <= 0x10ffff && !is_reserved};
}

size_t count_characters(const char *text)
{
    size_t count = 0;
    for (; *text; text += character_at(text).size)
        count++;
    return count;
}

static void print_character(buffer_t *xml, const char *text)
{
    character_t character = character_at(text);
    if (!character.is_allowed)
        buffer_print(xml, "&#xfffd;");
    else if (strchr("<>&", *text))
        buffer_print(xml, "&%s;", *text == '<' ? "lt" : *text == '>' ? "gt" : "amp");
    else
        buffer_print(xml, "%.*s", character.size, text);
}

void print_xml_text(buffer_t *xml, const char *text, size_t most)
{
    size_t count = count_characters(text), side = (most - 1) / 2;
    for (size_t i = 0; i < count; i++, text += character_at(text).size) {
        if (count <= most || i < side || i >= count - side)
            print_character(xml, text);
        else if (i == side)
            buffer_print(xml, "&#x2026;");
    }
}
