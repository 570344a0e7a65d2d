#include "spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 40 };

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t lesser(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The optimal string alignment distance. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t rows = strnlen(a, LONGEST_WORD), columns = strnlen(b, LONGEST_WORD);
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= LONGEST_WORD; i++)
        cost[i][0] = cost[0][i] = i;

    for (size_t i = 1; i <= rows; i++) {
        for (size_t j = 1; j <= columns; j++) {
            size_t best = lesser(lesser(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = lesser(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

void spelling_offer(struct spelling *spelling, const char *candidate)
{
    size_t distance = edit_distance(spelling->typed, candidate);
    /* "register" for "reg", or "conn" for "connect", is near however much is missing. */
    size_t shared = lesser(strnlen(spelling->typed, LONGEST_WORD), strlen(candidate));
    if (shared >= 3 && strncasecmp(spelling->typed, candidate, shared) == 0)
        distance = lesser(distance, 2);
    if (!spelling->nearest || distance < spelling->distance) {
        spelling->nearest = candidate;
        spelling->distance = distance;
    }
}

const char *spelling_hint(struct spelling *spelling, const char *prefix)
{
    if (!spelling->nearest ||
        spelling->distance > (strnlen(spelling->typed, LONGEST_WORD) + 4) / 4 + 1 ||
        spelling->distance >= strlen(spelling->nearest))
        return "";
    snprintf(spelling->hint, sizeof spelling->hint, "; did you mean '%s%s'?", prefix,
             spelling->nearest);
    return spelling->hint;
}
