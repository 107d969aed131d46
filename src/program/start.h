/* What every program does first and last. */
#ifndef LSTRIE_PROGRAM_START_H
#define LSTRIE_PROGRAM_START_H

/* Prepares the standard streams and the signals. */
void start_program(void);

/* Returns the status for main, unless what was printed to standard output could not be written. */
int finish_program(void);

#endif
