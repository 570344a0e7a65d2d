#include "landmarks.h"

#include <stdlib.h>
#include <string.h>

enum { SLOT_COUNT = 4096, REACH = 6, RGB565_BITS = 0xF8FCF8 };

struct landmark {
    uint32_t fingerprint;
    uint32_t count;
    struct point at; /* the first */
};

struct sighting {
    struct point in_golden, on_screen;
};

struct landmarks {
    struct landmark slots[SLOT_COUNT];
    uint32_t *sums;         /* of all that is above and to the left of each corner of a pixel */
    uint32_t *fingerprints; /* of one row */
    uint32_t *votes;        /* for each shift; all zero between ballots */
    struct sighting *sightings;
    size_t sighting_count;
};

/* ---- Fingerprints ---- */

static uint32_t scramble(uint32_t value)
{
    value *= 0x9E3779B1U;
    value = (value ^ value >> 15) * 0x85EBCA77U;
    return value ^ value >> 13;
}

/* Colours count only as far as RGB565 keeps them, so a rounded screen has the same sums. */
static void sum_up(uint32_t *sums, const struct image *image)
{
    size_t stride = image->width + 1;
    memset(sums, 0, stride * sizeof *sums);
    for (size_t y = 0; y < image->height; y++) {
        const uint32_t *row = image->pixels + y * image->width, *above = sums + y * stride;
        uint32_t *below = sums + (y + 1) * stride, left = below[0] = 0;
        for (size_t x = 0; x < image->width; x++) {
            left += scramble(row[x] & RGB565_BITS);
            below[x + 1] = above[x + 1] + left;
        }
    }
}

/* From the sums of squares of several sizes: one alone tells too few places apart in text. */
static void fingerprint_row(uint32_t *restrict fingerprints, const uint32_t *restrict sums,
                            size_t width, size_t y)
{
    static const size_t reaches[] = {1, 3, REACH};
    memset(fingerprints, 0, width * sizeof *fingerprints);
    for (size_t i = 0; i < sizeof reaches / sizeof *reaches; i++) {
        size_t reach = reaches[i];
        const uint32_t *top = sums + (y - reach) * (width + 1);
        const uint32_t *bottom = sums + (y + reach + 1) * (width + 1);
        for (size_t x = REACH; x + REACH < width; x++)
            fingerprints[x] = fingerprints[x] * 1025 + bottom[x + reach + 1] - bottom[x - reach] -
                              top[x + reach + 1] + top[x - reach];
    }
}

static inline void survey(struct landmarks *landmarks, const struct image *image,
                          void (*visit)(struct landmarks *landmarks, uint32_t fingerprint,
                                        struct point at))
{
    sum_up(landmarks->sums, image);
    for (uint32_t y = REACH; y + REACH < image->height; y++) {
        fingerprint_row(landmarks->fingerprints, landmarks->sums, image->width, y);
        for (uint32_t x = REACH; x + REACH < image->width; x++)
            visit(landmarks, landmarks->fingerprints[x], (struct point){(int32_t)x, (int32_t)y});
    }
}

/* ---- The golden ---- */

/* A slot keeps its lowest fingerprint, which samples the whole picture evenly. */
static void consider(struct landmarks *landmarks, uint32_t fingerprint, struct point at)
{
    struct landmark *slot = &landmarks->slots[fingerprint % SLOT_COUNT];
    if (slot->count == 0 || fingerprint < slot->fingerprint)
        *slot = (struct landmark){fingerprint, 0, at};
    slot->count += fingerprint == slot->fingerprint;
}

/* An edge may cross the whole picture a few times. What is more common than that is background. */
static void forget_background(struct landmarks *landmarks, const struct image *golden)
{
    for (size_t i = 0; i < SLOT_COUNT; i++)
        if (landmarks->slots[i].count > 4 * (golden->width + golden->height))
            landmarks->slots[i].count = 0;
}

struct landmarks *landmarks_create(const struct image *golden)
{
    struct landmarks *landmarks = calloc(1, sizeof *landmarks);
    if (!landmarks)
        return NULL;
    size_t width = golden->width, height = golden->height;
    landmarks->sums = calloc((width + 1) * (height + 1), sizeof *landmarks->sums);
    landmarks->fingerprints = calloc(width + height, sizeof *landmarks->fingerprints);
    landmarks->votes = calloc(4 * width * height, sizeof *landmarks->votes);
    landmarks->sightings = calloc(width * height, sizeof *landmarks->sightings);
    if (!landmarks->sums || !landmarks->fingerprints || !landmarks->votes ||
        !landmarks->sightings) {
        landmarks_destroy(landmarks);
        return NULL;
    }
    survey(landmarks, golden, consider);
    forget_background(landmarks, golden);
    return landmarks;
}

void landmarks_destroy(struct landmarks *landmarks)
{
    if (!landmarks)
        return;
    free(landmarks->sums);
    free(landmarks->fingerprints);
    free(landmarks->votes);
    free(landmarks->sightings);
    free(landmarks);
}

/* ---- The screen ---- */

static void recognise(struct landmarks *landmarks, uint32_t fingerprint, struct point at)
{
    const struct landmark *slot = &landmarks->slots[fingerprint % SLOT_COUNT];
    if (slot->fingerprint == fingerprint && slot->count > 0)
        landmarks->sightings[landmarks->sighting_count++] = (struct sighting){slot->at, at};
}

void landmarks_sight(struct landmarks *landmarks, const struct image *screen)
{
    landmarks->sighting_count = 0;
    survey(landmarks, screen, recognise);
}

static struct point shift_of(const struct sighting *sighting, const struct image *screen,
                             unsigned causes)
{
    struct point from = distortion_place(causes, screen, sighting->in_golden);
    return (struct point){sighting->on_screen.x - from.x, sighting->on_screen.y - from.y};
}

static uint32_t *votes_for(struct landmarks *landmarks, const struct image *screen,
                           struct point shift)
{
    int32_t width = (int32_t)screen->width, height = (int32_t)screen->height;
    return &landmarks->votes[(shift.y + height) * 2 * width + shift.x + width];
}

static bool is_shorter(struct point a, struct point b)
{
    return abs(a.x) + abs(a.y) < abs(b.x) + abs(b.y);
}

struct point landmarks_vote(struct landmarks *landmarks, const struct image *screen,
                            unsigned causes)
{
    struct point winner = {0, 0};
    uint32_t most = 0;
    for (size_t i = 0; i < landmarks->sighting_count; i++)
        ++*votes_for(landmarks, screen, shift_of(&landmarks->sightings[i], screen, causes));

    for (size_t i = 0; i < landmarks->sighting_count; i++) {
        struct point shift = shift_of(&landmarks->sightings[i], screen, causes);
        uint32_t *votes = votes_for(landmarks, screen, shift);
        if (*votes > most || (*votes == most && is_shorter(shift, winner))) {
            most = *votes;
            winner = shift;
        }
        *votes = 0;
    }
    return winner;
}
