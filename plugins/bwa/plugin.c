#include "plugin.h"

#include <bwa/bwa.h>
#include <dlfcn.h>
#include <libgen.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

const lst_plugin_t *lst;

static const char *unfinished_file;

__attribute__((format(printf, 2, 0))) static void print_line(const char *label, const char *format,
                                                             va_list arguments)
{
    flockfile(stderr);
    fprintf(stderr, PROGRAM ": %s", label);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    funlockfile(stderr);
}

#define PRINT_LINE(label, format)                                                                  \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        print_line(label, format, arguments);                                                      \
        va_end(arguments);                                                                         \
    } while (0)

static void remove_unfinished_file(void)
{
    if (unfinished_file)
        unlink(unfinished_file);
}

void remove_on_failure(const char *path)
{
    unfinished_file = path;
    if (path)
        atexit(remove_unfinished_file); /* libbwa's own failures call exit */
}

void fail(const char *format, ...)
{
    PRINT_LINE("", format);
    remove_unfinished_file();
    _exit(EXIT_FAILURE); /* exit would tear down what other threads are still using */
}

void fail_usage(const char *format, ...)
{
    PRINT_LINE("", format);
    fputs("Try '" PROGRAM " --help'.\n", stderr);
    _exit(EXIT_USAGE);
}

void warn_user(const char *format, ...)
{
    if (bwa_verbose >= 2)
        PRINT_LINE("warning: ", format);
}

void relay_warning(void *context, const char *message)
{
    (void)context;
    warn_user("%s", message);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        fail("out of memory");
    return memory;
}

char *format_text(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        fail("out of memory");
    return text;
}

void *enlarge(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    *capacity = needed + needed / 2 + 16;
    items = reallocarray(items, *capacity, item_size);
    if (!items)
        fail("out of memory");
    return items;
}

/* Places relative to the program come before the configured one, so that a build tree or a moved
 * installation uses its own plugin rather than another release's. */
static char *find_plugin(void)
{
    const char *chosen = getenv("LSTRIE_SEEDER");
    if (chosen && *chosen)
        return format_text("%s", chosen);

    static const char *const places[] = {BUILT_PLUGIN_DIR, "../lib/" PACKAGE, "../lib64/" PACKAGE};
    char *program = realpath("/proc/self/exe", NULL), *path = NULL;
    const char *directory = program ? dirname(program) : NULL;
    for (size_t i = 0; directory && !path && i < COUNT_OF(places); i++) {
        path = format_text("%s/%s/" LST_PLUGIN_FILE, directory, places[i]);
        if (access(path, F_OK) != 0) {
            free(path);
            path = NULL;
        }
    }
    free(program);
    return path ? path : format_text("%s/" LST_PLUGIN_FILE, INSTALLED_PLUGIN_DIR);
}

void load_plugin(void)
{
    char *path = find_plugin();
    void *plugin = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!plugin)
        fail("cannot load the plugin: %s; set LSTRIE_SEEDER to the path of " LST_PLUGIN_FILE,
             dlerror());
    lst_plugin_api_fn get_api;
    *(void **)&get_api = dlsym(plugin, LST_PLUGIN_SYMBOL);
    lst = get_api ? get_api(LST_PLUGIN_VERSION) : NULL;
    if (!lst)
        fail("%s: not an lstrie plugin of version %d or later", path, LST_PLUGIN_VERSION);
    free(path);
}
