#include "user_file.h"

#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "message.h"

static const char *too_large(size_t limit)
{
    static _Thread_local char text[64];
    bool in_mebibytes = limit >= 1 << 20;
    snprintf(text, sizeof text, "it is larger than the limit of %zu %s",
             in_mebibytes ? limit >> 20 : limit, in_mebibytes ? "MiB" : "bytes");
    return text;
}

const char *input_read(const char *path, size_t limit, struct buffer *contents)
{
    int error = strcmp(path, "-") == 0 ? file_read_descriptor(STDIN_FILENO, limit, contents)
                                       : file_read(path, limit, contents);
    if (error == EFBIG)
        return too_large(limit);
    return error ? strerror(error) : NULL;
}

static bool check_written(const char *path, int error)
{
    if (error)
        message_error("cannot write %s: %s", strcmp(path, "-") == 0 ? "to standard output" : path,
                      strerror(error));
    return !error;
}

bool names_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

bool output_open(struct output *output, const char *path)
{
    *output = (struct output){.draft.stream = stdout, .path = path};
    return names_standard_output(path) || check_written(path, draft_open(&output->draft, path));
}

bool output_commit(struct output *output)
{
    return check_written(output->path, draft_commit(&output->draft, false));
}

bool output_write_whole(const char *path, const void *data, size_t size)
{
    struct output output;
    if (!output_open(&output, path))
        return false;
    draft_write(&output.draft, (struct bytes){data, size});
    return output_commit(&output);
}

const char *output_obstacle(const char *path)
{
    struct stat about;
    if (names_standard_output(path))
        return NULL;
    if (stat(path, &about) == 0 && !S_ISREG(about.st_mode))
        return S_ISDIR(about.st_mode) ? strerror(EISDIR) : NULL;
    char copy[PATH_MAX], folder[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    snprintf(folder, sizeof folder, "%s/", dirname(copy));
    return access(folder, W_OK | X_OK) == 0 ? NULL : strerror(errno);
}

bool output_is_possible(const char *path)
{
    const char *problem = output_obstacle(path);
    if (problem)
        message_error("cannot write %s: %s", path, problem);
    return !problem;
}

bool output_spares_input(const char *path, const char *input)
{
    if (names_standard_output(path) || !file_is_same(path, input))
        return true;
    message_error("cannot write %s: it is also an input; choose another name", path);
    return false;
}

bool output_make_folder(const char *path)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/", path);
    int error = file_make_folders(folder);
    return check_written(path, error || access(folder, W_OK | X_OK) == 0 ? error : errno);
}
