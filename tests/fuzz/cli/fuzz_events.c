/* Reads the input as vtft-avr's events, in a file and as one --set, for an Arduino Leonardo: that
 * has pins by number, a USB port and a USART. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "inputs.h"
#include "message.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct mcu mcu;
static struct pin_names names = {.mcu = &mcu};
static int file;
static char path[32];

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    take_arduino("leonardo", (void *)&names.arduino);
    mcu_create(&mcu, part_find(names.arduino->mcu), names.arduino->clock_hz);
    file = fileno(must(tmpfile()));
    snprintf(path, sizeof path, "/dev/fd/%d", file);
#ifdef __GLIBC__
    stderr = must(fopen("/dev/null", "w"));
#endif
    return 0;
}

static void read_from(const struct input_sources *sources)
{
    struct inputs inputs = {.names = &names};
    inputs_read(&inputs, sources);
    array_finish(&inputs.events);
    array_finish(&inputs.texts);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (ftruncate(file, 0) != 0 || pwrite(file, data, size, 0) != (ssize_t)size)
        abort();
    read_from(&(struct input_sources){.files = {.items = (char *[]){path}, .count = 1}});

    char *setting = must(strndup((const char *)data, size));
    read_from(&(struct input_sources){.settings = {.items = (void *)&setting, .count = 1}});
    free(setting);
    return 0;
}
