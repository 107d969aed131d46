/* Which sequence holds a base of bwa's row. libbwa's bns_pos2rid bisects all the sequences for each
 * answer; the linker's --wrap sends it here, to a table that leaves only one or two. */
#ifndef LSTRIE_BWA_SEQUENCE_MAP_H
#define LSTRIE_BWA_SEQUENCE_MAP_H

#include "libbwa.h"

/* There is one map at a time. Neither call may come while other threads use libbwa. */
void sequence_map_open(const bntseq_t *layout);
void sequence_map_close(void);

#endif
