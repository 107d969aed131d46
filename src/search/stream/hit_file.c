#include "search/stream/hit_file.h"

#include "base/status.h"

/* Followed by its hits, their lengths and their text. */
typedef struct {
    uint64_t previous, count, text_size;
} block_head_t;

bool lsti_admit_hit(hit_file_t *file, size_t pattern, unsigned mismatches)
{
    uint64_t *counts = tally_of(&file->counts, pattern).by_differences, as_good = 0;
    for (unsigned fewer = 0; file->max_hits > 0 && fewer <= mismatches; fewer++)
        as_good += counts[fewer];
    bool is_admitted = file->max_hits == 0 || as_good < file->max_hits;
    counts[mismatches] += is_admitted;
    return is_admitted;
}

static lst_status_t write_held(hit_file_t *file, lst_error_t *error)
{
    if (!file->file.file.is_open)
        TRY(lsti_writer_create_temporary(&file->file, NULL, error));
    TRY(lsti_writer_write(&file->file, file->written, file->held.at, file->held.count, error));
    file->written += file->held.count;
    file->held.count = 0;
    return LST_OK;
}

lst_status_t lsti_add_hits(hit_file_t *file, const lst_listing_t *listing, lst_error_t *error)
{
    if (listing->count == 0)
        return LST_OK;
    if (file->held.count >= file->most_held)
        TRY(write_held(file, error));
    kept_t *kept = &file->patterns.at[listing->item];
    block_head_t head = {kept->last_block, listing->count, 0};
    for (size_t i = 0; file->has_text && i < listing->count; i++)
        head.text_size += length_in(listing, i);
    kept->last_block = file->written + file->held.count + 1;
    size_t head_size = sizeof head, hits_size = listing->count * sizeof(lst_hit_t);
    size_t lengths_size = file->has_lengths ? listing->count * sizeof(uint64_t) : 0;
    return vector_append(&file->held, &head, head_size) &&
                   vector_append(&file->held, listing->hits, hits_size) &&
                   vector_append(&file->held, listing->lengths, lengths_size) &&
                   vector_append(&file->held, listing->matched, head.text_size)
               ? LST_OK
               : FAIL_MEMORY(error);
}

static lst_status_t read_back(const hit_file_t *file, uint64_t offset, void *bytes, size_t size,
                              lst_error_t *error)
{
    if (offset < file->written)
        return lsti_writer_read(&file->file, offset, bytes, size, error);
    memcpy(bytes, file->held.at + (offset - file->written), size);
    return LST_OK;
}

typedef struct {
    const hit_file_t *file;
    lst_listing_fn receive;
    void *context;
    VECTOR(block_head_t) blocks; /* one pattern's, from its last; `previous` is their own offset */
    bytes_t block;
} lister_t;

static lst_status_t find_blocks(lister_t *lister, const kept_t *kept, lst_error_t *error)
{
    lister->blocks.count = 0;
    for (block_head_t head = {.previous = kept->last_block}; head.previous > 0;) {
        uint64_t offset = head.previous - 1;
        TRY(read_back(lister->file, offset, &head, sizeof head, error));
        if (!vector_push(&lister->blocks, (block_head_t){offset, head.count, head.text_size}))
            return FAIL_MEMORY(error);
    }
    return LST_OK;
}

/* Fills in the listing with those hits of a block that are still `wanted`. */
static lst_status_t load_block(lister_t *lister, block_head_t block, tally_t wanted,
                               lst_listing_t *listing, lst_error_t *error)
{
    size_t length_count = lister->file->has_lengths ? block.count : 0;
    if (!vector_resize(&lister->block, block.count * sizeof(lst_hit_t) +
                                           length_count * sizeof(uint64_t) + block.text_size))
        return FAIL_MEMORY(error);
    TRY(read_back(lister->file, block.previous + sizeof block, lister->block.at,
                  lister->block.count, error));
    lst_hit_t *hits = (void *)lister->block.at;
    uint64_t *lengths = (void *)(hits + block.count);
    char *text = (char *)(lengths + length_count);
    listing->lengths = lister->file->has_lengths ? lengths : NULL;
    listing->hits = hits;
    listing->matched = lister->file->has_text ? text : NULL;
    listing->count = 0;
    for (size_t i = 0, from = 0, to = 0, size; i < block.count; i++, from += size) {
        size = lister->file->has_text ? length_in(listing, i) : 0;
        if (!take_from(wanted, hits[i].mismatches))
            continue;
        memmove(text + to, text + from, size);
        to += size;
        if (listing->lengths)
            lengths[listing->count] = lengths[i];
        hits[listing->count++] = hits[i];
    }
    return LST_OK;
}

static lst_status_t list_pattern(lister_t *lister, size_t pattern, size_t item, lst_error_t *error)
{
    const kept_t *kept = &lister->file->patterns.at[pattern];
    uint64_t counts[MOST_DIFFERENCES + 1];
    tally_t wanted =
        best_of(tally_of(&lister->file->counts, pattern), lister->file->max_hits, counts);
    lst_listing_t listing = {item, kept->total, .fewest_mismatches = fewest_of(wanted),
                             .length = kept->length};
    TRY(find_blocks(lister, kept, error));
    do {
        if (lister->blocks.count > 0)
            TRY(load_block(lister, lister->blocks.at[--lister->blocks.count], wanted, &listing,
                           error));
        if (lister->receive(lister->context, &listing) != 0)
            return FAIL(error, LST_ERR_CANCELLED, "the listing was cancelled");
    } while (lister->blocks.count > 0);
    return LST_OK;
}

lst_status_t lsti_list_kept(const hit_file_t *file, size_t first, size_t count,
                            lst_listing_fn receive, void *context, lst_error_t *error)
{
    lister_t lister = {file, receive, .context = context};
    lst_status_t status = LST_OK;
    for (size_t item = 0; status == LST_OK && item < count; item++)
        status = list_pattern(&lister, first + item, item, error);
    vector_free(&lister.blocks);
    vector_free(&lister.block);
    return status;
}

void lsti_hit_file_free(hit_file_t *file)
{
    vector_free(&file->patterns);
    vector_free(&file->counts.counts);
    vector_free(&file->held);
    lsti_writer_discard(&file->file);
}
