/* Reads the input as a script, and holds it against two boards. No file is opened: "part" is the
 * second half of the input, "self" is all of it, and any other is missing. */
#include <stdlib.h>
#include <string.h>

#include "script/script.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const uint8_t *input;
static size_t input_size;

static const char *read_input(const char *path, size_t limit, struct buffer *bytes)
{
    (void)limit;
    if (strcmp(path, "self") != 0 && strcmp(path, "part") != 0)
        return "no such file";
    size_t start = strcmp(path, "part") == 0 ? input_size / 2 : 0;
    *bytes = (struct buffer){.data = must(calloc(input_size - start + 1, 1)),
                             .size = input_size - start};
    memcpy(bytes->data, input + start, bytes->size);
    return NULL;
}

/* libFuzzer and the sanitizers have their own ways to descriptor 2. */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
#ifdef __GLIBC__
    stderr = must(fopen("/dev/null", "w"));
#endif
    return 0;
}

static void hold_against_boards(const struct script *script)
{
    static const char *const names[] = {"RESET", "VCI", "VGH"};
    static const vtft_board boards[] = {
        {.name = "ram",
         .width = 132,
         .height = 176,
         .pins = names,
         .pin_count = 3,
         .rails = names,
         .rail_count = 3,
         .has_registers = true,
         .bus_width = 9},
        {.name = "video",
         .supplies = names,
         .supply_count = 3,
         .frame_width = 2,
         .frame_height = 1,
         .sample_max = 63},
    };
    for (size_t i = 0; i < COUNT_OF(boards); i++)
        for (size_t next = 0; next < script->steps.count; next++)
            script_fits_board(script, &next, &boards[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    input = data;
    input_size = size;
    struct script script = {.read_file = read_input};
    script_load(&script, "self");
    hold_against_boards(&script);
    script_finish(&script);
    return 0;
}
