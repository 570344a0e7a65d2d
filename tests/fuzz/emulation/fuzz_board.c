#include "fuzz_board.h"

#include <stdio.h>
#include <stdlib.h>

#include "random_traffic.h"
#include "snapshot.h"

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "broken: %s\n", what);
    abort();
}

/* Besides not crashing: bursts cut into pieces, with a save and load on the way, must leave
 * the display just as whole ones do. */
int fuzz_board(const char *const *specs, size_t spec_count, const uint8_t *bytes, size_t size)
{
    static struct status status;
    if (size == 0 || size > 256)
        return 0;
    struct refusal why;
    const char *spec = specs[bytes[0] % spec_count];
    struct display *whole = display_create(spec, &why), *cut = display_create(spec, &why);
    require(whole && cut, spec);

    struct choices first = {bytes + 1, size - 1}, second = first;
    size_t piece = 1 + bytes[0] / spec_count * 7;
    bool was_reloaded = false;
    while (play_random_step(whole, &first, SIZE_MAX)) {
        play_random_step(cut, &second, piece);
        if (!was_reloaded && second.left <= size / 2) {
            cut = reloaded(cut);
            require(cut != NULL, "a saved display loads");
            was_reloaded = true;
        }
    }
    const char *differing = snapshots_differ(whole, cut);
    require(!differing, differing);
    display_status(whole, &status);
    display_destroy(whole);
    display_destroy(cut);
    return 0;
}
