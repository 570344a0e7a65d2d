#include "program.h"

#include <elf.h>
#include <fcntl.h>
#include <link.h>
#include <stdlib.h>
#include <unistd.h>

#include "places.h"

/* ---- The environment ---- */

/* Through a link, the file has a path that fits any list, and Python's cache stays in the folder.
 */
static bool link_own_file(struct tree *tree, const char *name)
{
    static const char *const folders[] = {INSTALLED_FOLDER, BUILT_FOLDER};
    char relative[PATH_MAX], path[PATH_MAX];
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        snprintf(relative, sizeof relative, "%s%s", folders[i], name);
        if (!place_beside_program(relative, path))
            continue;
        tree_add_own_link(tree, path, name);
        if (tree->error)
            message_error("cannot make a link in %s: %s", tree->folder, strerror(tree->error));
        return !tree->error;
    }
    message_error("the installation is incomplete: " INSTALLED_FOLDER "%s is missing, counted from "
                  "this program's folder",
                  name);
    return false;
}

static void put_first(const struct tree *tree, const struct list_item *list)
{
    char *value;
    const char *old = getenv(list->variable);
    if (asprintf(&value, "%s%s%s%s", list->item[0] == '/' ? tree->folder : "", list->item,
                 old && *old ? ":" : "", old ? old : "") < 0)
        value = NULL;
    setenv(list->variable, must(value), true);
    free(value);
}

bool program_prepare_environment(struct tree *tree)
{
    for (size_t i = 0; i < COUNT_OF(bridge_environment); i++)
        put_first(tree, &bridge_environment[i]);
    /* Some releases of Node would open files through io_uring, past the C library. */
    setenv("UV_USE_IO_URING", "0", true);
    return link_own_file(tree, LIBRARY_NAME) &&
           link_own_file(tree, PYTHON_NAME "/RPi/__init__.py") &&
           link_own_file(tree, PYTHON_NAME "/RPi/GPIO.py");
}

/* ---- Looking at a program ---- */

/* The first bytes of an executable file. */
union head {
    ElfW(Ehdr) elf;
    char text[256];
};

static int open_executable(const char *folder, size_t length, const char *name, pid_t caller)
{
    char path[PATH_MAX], start[32] = "";
    if ((length ? folder : name)[0] != '/')
        snprintf(start, sizeof start, "/proc/%d/cwd/", caller);
    snprintf(path, sizeof path, "%s%.*s%s%s", start, (int)length, folder, length ? "/" : "", name);
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || access(path, X_OK) != 0)
        return -1;
    return open(path, O_RDONLY | O_CLOEXEC);
}

static int open_program(const char *name, pid_t caller)
{
    const char *folders = strchr(name, '/') ? "" : getenv("PATH");
    for (folders = folders ? folders : "/bin:/usr/bin";; folders++) {
        size_t length = strcspn(folders, ":");
        int fd = open_executable(folders, length, name, caller);
        folders += length;
        if (fd >= 0 || !*folders)
            return fd;
    }
}

static union head read_head(int fd)
{
    union head head = {.text = ""};
    if (pread(fd, head.text, sizeof head.text - 1, 0) < 0)
        head.text[0] = '\0';
    return head;
}

static bool is_native(const ElfW(Ehdr) * elf)
{
    int fd = open("/proc/self/exe", O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return true;
    ElfW(Ehdr) own = read_head(fd).elf;
    close(fd);
    return elf->e_ident[EI_CLASS] == own.e_ident[EI_CLASS] && elf->e_machine == own.e_machine;
}

static bool names_a_loader(int fd, const ElfW(Ehdr) * elf)
{
    ElfW(Phdr) segment;
    for (size_t i = 0; i < elf->e_phnum; i++)
        if (pread(fd, &segment, sizeof segment, (off_t)(elf->e_phoff + i * sizeof segment)) ==
                sizeof segment &&
            segment.p_type == PT_INTERP)
            return true;
    return false;
}

static bool changes_user(int fd)
{
    struct stat status;
    return fstat(fd, &status) == 0 && ((status.st_mode & S_ISUID && status.st_uid != getuid()) ||
                                       (status.st_mode & S_ISGID && status.st_gid != getgid()));
}

static const char *binary_obstacle(int fd, const ElfW(Ehdr) * elf)
{
    if (memcmp(elf->e_ident, ELFMAG, SELFMAG) != 0)
        return NULL;
    if (!is_native(elf))
        return "was built for another processor: build it for this machine";
    if (!names_a_loader(fd, elf))
        return "is statically linked, so it cannot load the library that serves its devices: link "
               "it dynamically";
    if (changes_user(fd))
        return "runs as another user or group, so it would not load the library that serves its "
               "devices: the bridge needs no root, so leave it out";
    return NULL;
}

const char *program_obstacle(const char *name, pid_t caller)
{
    enum { INTERPRETERS_MAX = 4 };
    union head head;
    for (int depth = 0; depth <= INTERPRETERS_MAX; depth++) {
        int fd = open_program(name, caller);
        if (fd < 0)
            break;
        head = read_head(fd);
        const char *obstacle = binary_obstacle(fd, &head.elf);
        close(fd);
        if (strncmp(head.text, "#!", 2) != 0)
            return obstacle;
        char *interpreter = head.text + 2 + strspn(head.text + 2, " \t");
        interpreter[strcspn(interpreter, " \t\n")] = '\0';
        name = interpreter;
    }
    return NULL;
}
