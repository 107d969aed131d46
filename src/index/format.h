/* The frame of an index file: its header, its sections and their simpler records. The tape, the
 * jump table and the tree have headers of their own, and docs/format.md describes the whole. */
#ifndef LSTRIE_INDEX_FORMAT_H
#define LSTRIE_INDEX_FORMAT_H

#include "base/bits.h"

#include <assert.h>
#include <zlib.h>

#define INDEX_MAGIC "\x89LSTI\r\n\x1a"

enum {
    /* Each kind is written in the oldest version that can hold it, so that most releases open it.
     */
    FIRST_VERSION = 1,
    EXTENDED_VERSION = 2,
    STOPS_VERSION = 3, /* of a word index whose enzyme cuts at stops too */
    COLLECTION_VERSION = 4,
    FORMAT_VERSION = COLLECTION_VERSION, /* the newest */
    SECTION_ALIGNMENT = 64,
    /* Zeros after the last section. No record is longer, so one that starts inside its section can
     * be read without further checks, however damaged it is. */
    FILE_SLACK = 512,
    POSITION_BITS = 40,
};

/* In the order in which they lie in the file. */
typedef enum {
    SECTION_SEQUENCES,
    SECTION_HEADERS,
    SECTION_NAME_ORDER,
    SECTION_SPELLING,
    SECTION_TAPE_SYMBOLS,
    SECTION_TAPE_SEGMENTS,
    SECTION_TAPE_DIRECTORY,
    SECTION_LEAVES,
    SECTION_JUMP_LINES,
    SECTION_TREE,
    SECTION_JUMP_WIDE,
    SECTION_COUNT,
    /* A collection has these in place of the last four. */
    SECTION_LINKS = SECTION_LEAVES,
    SECTION_FORKS,
    SECTION_ANCHORS,
    SECTION_WINDOWS,
} section_id_t;

typedef struct {
    uint64_t offset, size, checksum;
} section_t;

/* The same in every version, so that a newer file can be told from a damaged one. */
typedef struct {
    char magic[8];
    uint32_t version;
    uint32_t checksum; /* of the twelve bytes above */
} preamble_t;

/* Which suffixes a sparse index keeps; sparse/anchors.h applies it. */
typedef struct {
    uint32_t length; /* of a window: L */
    uint32_t places; /* at a window's start, of which one is its anchor: W */
    uint32_t tmer;   /* the length T of the strings that are hashed */
    uint32_t multiplier, addend;
    uint32_t unused;
} anchor_rule_t;

/* Which suffixes a word index keeps; sparse/words.h applies it. */
typedef struct {
    char name[12];   /* "codon", "every", "given" or an enzyme's, padded with zeros */
    uint32_t period; /* of the first two */
} word_rule_t;

/* What version 2 adds to the header, where version 1 has padding. */
typedef struct {
    uint64_t kind; /* an lst_index_kind_t */
    uint64_t matchable;
    anchor_rule_t rule; /* these two are zeroed in the other kind */
    word_rule_t words;
} extension_t;

typedef struct {
    preamble_t preamble;
    uint64_t file_size;
    uint64_t alphabet, sequences;
    uint64_t positions; /* every symbol of every sequence, and a separator after each sequence */
    uint64_t leaves;    /* one for each suffix kept; the bare terminators' are not stored */
    uint64_t runs, shards, jump_depth;
    union {
        struct {
            uint64_t type1_nodes, type2_nodes;
        };
        struct {
            uint64_t forks, crowded_windows; /* of a collection */
        };
    };
    uint64_t plus_nodes, fast_links, tape_symbols;
    section_t sections[SECTION_COUNT];
    uint64_t checksum; /* of all the above, and then of the extension if there is one */
    extension_t extension;
} header_t;

static_assert(sizeof(header_t) == 448, "the header has no padding");

static inline size_t header_size(const header_t *header)
{
    return header->preamble.version > FIRST_VERSION ? sizeof *header
                                                    : offsetof(header_t, extension);
}

/* One for each sequence, and one more that ends the last. */
typedef struct {
    uint64_t start;  /* its first position */
    uint64_t header; /* where its name and its description lie, each ending in NUL */
} sequence_entry_t;

/* How the letters were written is kept as marks, `position << STYLE_BITS | style`, one wherever
 * the style changes. A style's low byte is the letter that stands in gaps. */
enum {
    STYLE_BITS = 16,
    STYLE_GAP_LETTER = 0xff,
    STYLE_LOWER_CASE = 0x100,
    STYLE_URACIL = 0x200,
    STYLE_AT_FIRST = 'N',
};

static inline uint32_t checksum(uint64_t so_far, const void *bytes, size_t size)
{
    return (uint32_t)(size ? crc32_z(so_far, bytes, size) : so_far);
}

static inline uint32_t preamble_checksum(const preamble_t *preamble)
{
    return checksum(0, preamble, offsetof(preamble_t, checksum));
}

static inline uint32_t header_checksum(const header_t *header)
{
    return checksum(checksum(0, header, offsetof(header_t, checksum)), &header->extension,
                    header_size(header) - offsetof(header_t, extension));
}

static inline uint64_t section_after(uint64_t end)
{
    return round_up(end, SECTION_ALIGNMENT);
}

#endif
