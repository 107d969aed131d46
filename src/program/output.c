#include "program/output.h"

#include "program/buffer.h"
#include "program/paths.h"
#include "program/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <htslib/hfile.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666 };

/* A program has one output at a time. */
static unfinished_t unfinished;

/* A compressor's threads have their own errno, but leave the cause in the file. */
void output_fail(const output_t *output)
{
    int cause = output->compressor ? herrno(output->compressor->fp) : 0;
    fail("cannot write %s: %s", output->name, strerror(cause ? cause : errno));
}

/* Returns -1 if the file cannot be replaced. */
static int open_temporary(output_t *output, const char *path)
{
    defer_interrupts();
    if (lsti_file_create(&output->file, path)) {
        unfinished.path = output->file.temporary;
        add_unfinished_file(&unfinished);
    }
    resume_interrupts();
    return output->file.is_open ? dup(output->file.fd) : -1;
}

/* A rename must not replace a device or a pipe, and cannot replace a file in a read-only directory.
 * Those are written in place. A descriptor that the shell opened may hold earlier output. */
static int open_file(output_t *output, const char *path)
{
    if (is_descriptor_path(path))
        return open(path, O_WRONLY | O_APPEND);
    struct stat file;
    bool exists = stat(path, &file) == 0;
    if (!exists || S_ISREG(file.st_mode)) {
        int descriptor = open_temporary(output, path);
        if (descriptor >= 0 || !exists || (errno != EACCES && errno != EPERM))
            return descriptor;
    }
    return open(path, O_WRONLY | O_CREAT | O_TRUNC, NEW_FILE_MODE);
}

output_t output_open_plain(const char *path)
{
    bool standard = is_standard_stream(path) || strcmp(path, "/dev/stdout") == 0;
    output_t output = {.name = standard ? "standard output" : path};
    output.descriptor = standard ? dup(STDOUT_FILENO) : open_file(&output, path);
    if (output.descriptor < 0)
        output_fail(&output);
    return output;
}

output_t output_open(const char *path)
{
    output_t output = output_open_plain(path);
    if (ends_with(path, ".gz"))
        output_compress(&output);
    return output;
}

/* Given a descriptor and not a name, htslib cannot take the file for a URL. */
void output_compress(output_t *output)
{
    if (!output->compressor && !(output->compressor = bgzf_dopen(output->descriptor, "w")))
        output_fail(output);
}

/* Threads that cannot be had are done without. */
void output_use_threads(output_t *output, int threads)
{
    if (output->compressor && threads > 1)
        bgzf_mt(output->compressor, threads, 0);
}

void output_write(output_t *output, const char *bytes, size_t size)
{
    if (output->clears_status)
        clear_status();
    while (size > 0) {
        ssize_t written = output->compressor ? bgzf_write(output->compressor, bytes, size)
                                             : write(output->descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno == EAGAIN && !output->compressor) { /* the caller's pipe does not block */
            poll(&(struct pollfd){.fd = output->descriptor, .events = POLLOUT}, 1, -1);
        } else {
            output_fail(output);
        }
    }
}

void output_print(output_t *output, const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        output_fail(output);
    output_write(output, text, (size_t)length);
    free(text);
}

void output_close(output_t *output)
{
    BGZF *compressor = output->compressor;
    if (compressor && bgzf_flush(compressor) != 0)
        output_fail(output);
    output->compressor = NULL;
    if ((compressor ? bgzf_close(compressor) : close(output->descriptor)) != 0)
        output_fail(output);
    defer_interrupts();
    if (output->file.is_open) {
        if (!lsti_file_commit(&output->file))
            output_fail(output);
        keep_latest_file();
    }
    resume_interrupts();
    lsti_file_discard(&output->file);
}
