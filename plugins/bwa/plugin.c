#include "plugin.h"

#include <dlfcn.h>
#include <libgen.h>

#include <unistd.h>

const lst_plugin_t *lst;

/* Places relative to the program come before the configured one, so that a build tree or a moved
 * installation uses its own plugin rather than another release's. */
static char *find_plugin(void)
{
    const char *chosen = getenv("LSTRIE_SEEDER");
    if (chosen && *chosen)
        return format_string("%s", chosen);

    static const char *const places[] = {BUILT_PLUGIN_DIR, "../lib/" PACKAGE, "../lib64/" PACKAGE};
    char *program = realpath("/proc/self/exe", NULL), *path = NULL;
    const char *directory = program ? dirname(program) : NULL;
    for (size_t i = 0; directory && !path && i < COUNT_OF(places); i++) {
        path = format_string("%s/%s/" LST_PLUGIN_FILE, directory, places[i]);
        if (access(path, F_OK) != 0) {
            free(path);
            path = NULL;
        }
    }
    free(program);
    return path ? path : format_string("%s/" LST_PLUGIN_FILE, INSTALLED_PLUGIN_DIR);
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
