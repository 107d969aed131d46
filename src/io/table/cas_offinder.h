/* Cas-OFFinder's input file, which looks like a list and is none: below the genome's path, its
 * first pattern is N with a PAM, and would match nearly everywhere. */
#ifndef LSTRIE_IO_TABLE_CAS_OFFINDER_H
#define LSTRIE_IO_TABLE_CAS_OFFINDER_H

#include "io/format/parser.h"

/* Fails if the text opens such a file, and shows the command that does its job. */
lst_status_t lsti_refuse_cas_offinder(parser_t *parser);

#endif
