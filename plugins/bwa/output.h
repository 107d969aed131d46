/* Standard output, which libbwa writes to as well, and the file that -o puts in its place. */
#ifndef LSTRIE_BWA_OUTPUT_H
#define LSTRIE_BWA_OUTPUT_H

/* Fails if `output` is the file `input`, under any name. `input` may be NULL or "-". */
void refuse_to_overwrite(const char *output, const char *input);

/* Sends standard output to `path`. If the program fails before close_output, the file goes. */
void redirect_output(const char *path);

void write_output(const char *text);
void close_output(void);

#endif
