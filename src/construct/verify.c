/* lst_index_check. The links, forks and windows of a collection follow from its text alone, so they
 * are verified by growing them again. */
#include "construct/collection/grower.h"
#include "index/check/check.h"

enum { CODES_AT_ONCE = 1 << 12 };

static void spell_codes(const lst_index_t *index, span_t span, uint8_t *text)
{
    uint8_t codes[CODES_AT_ONCE + 1];
    for (uint64_t start = span.start, count; start <= span.end; start += count) {
        count = min_u64(span.end + 1 - start, CODES_AT_ONCE);
        lsti_tape_codes(index->alphabet, &index->tape, start, count, codes);
        codes[count] = GAP;
        if (!is_dna(index->alphabet))
            text = (uint8_t *)memcpy(text, codes, count) + count;
        for (uint64_t i = 0; is_dna(index->alphabet) && i < count; i += 2)
            *text++ = (uint8_t)(codes[i] | codes[i + 1] << code_bits(DNA));
    }
}

static lst_status_t grow_again(const lst_index_t *index, grower_t *grower, pages_t *text,
                               lst_error_t *error)
{
    TRY(lsti_grower_start(grower, index->alphabet, index->rule, error));
    for (uint64_t number = 0; number < index->header.sequences; number++) {
        span_t span = sequence_span(index, number);
        if (!lsti_pages_reserve(text, text_bytes(index->alphabet, span.end - span.start)))
            return FAIL_MEMORY(error);
        spell_codes(index, span, text->at);
        TRY(lsti_grow_sequence(grower, (text_t){text->at}, span.end - span.start, error));
    }
    return LST_OK;
}

static lst_status_t compare_sections(const lst_index_t *index, const grower_t *grower,
                                     writer_t *copy, lst_error_t *error)
{
    header_t header = index->header;
    TRY(lsti_grower_write(grower, copy, &header, error));
    bool is_same = memcmp(&header, &index->header, sizeof header) == 0;
    for (section_id_t id = SECTION_LINKS; is_same && id < SECTION_COUNT; id++)
        is_same = memcmp((const uint8_t *)copy->memory.at + header.sections[id].offset,
                         section_start(index, id), section_size(index, id)) == 0;
    return is_same ? LST_OK
                   : FAIL_DAMAGED(error, index, "its links or windows contradict the tape");
}

static lst_status_t check_collection(const lst_index_t *index, lst_error_t *error)
{
    TRY(lsti_check_index(index, false, NULL, NULL, error));
    grower_t grower = {.room = UINT64_MAX};
    pages_t text = {0};
    writer_t copy = {.name = index->name};
    lst_status_t status = grow_again(index, &grower, &text, error);
    if (status == LST_OK)
        status = compare_sections(index, &grower, &copy, error);
    lsti_writer_discard(&copy);
    lsti_pages_free(&text);
    lsti_grower_free(&grower);
    return status;
}

lst_status_t lst_index_check(const lst_index_t *index, lst_error_t *error)
{
    if (!index->kind->has_trie)
        return FAIL(error, LST_ERR_ARGUMENT, "%s has no trie to check", index->name);
    return index->kind->has_forks ? check_collection(index, error)
                                  : lsti_check_index(index, true, NULL, NULL, error);
}
