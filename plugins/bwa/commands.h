/* The commands. Each gets the whole command line and returns only if it has succeeded. */
#ifndef LSTRIE_BWA_COMMANDS_H
#define LSTRIE_BWA_COMMANDS_H

void run_index(int argc, char **argv);
void run_mem(int argc, char **argv);

#endif
