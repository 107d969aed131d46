#include "io/format/lines.h"

#include "io/format/letters.h"

/* A tab at the start stays, since it ends an empty column. */
lst_status_t lsti_read_line(parser_t *parser)
{
    string_t *line = &parser->header;
    while (text_peek(&parser->text) != END_OF_TEXT) {
        lsti_begin_record(parser, parser->text.line);
        TRY(lsti_take_line(parser, line));
        while (line->count > 0 && strchr(" \t", *vector_last(line)))
            line->at[--line->count] = '\0';
        if (line->count == 0)
            continue;
        size_t lead = strspn(line->at, " ");
        parser->record.header = line->at + lead;
        parser->record.header_length = line->count - lead;
        parser->record.name_length = lsti_word_length(parser->record.header);
        return lsti_finish_record(parser, false);
    }
    return LST_OK;
}
