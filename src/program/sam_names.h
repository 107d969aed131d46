/* The names that SAM allows a reference sequence. */
#ifndef LSTRIE_PROGRAM_SAM_NAMES_H
#define LSTRIE_PROGRAM_SAM_NAMES_H

/* Ends the run unless the SAM specification allows `name`. `file` holds the sequence. */
void check_reference_name(const char *file, const char *name);

#endif
