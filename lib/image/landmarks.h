/* Guesses how far a picture has moved, in far less time than trying every distance would take.
 *
 * Each pixel gets a fingerprint of its surroundings, which is the same however they are turned or
 * mirrored. A sample of the golden's rarer ones are its landmarks. Each sighting of one on the
 * screen is a vote for the shift that would have put it there. */
#ifndef VTFT_LIB_IMAGE_LANDMARKS_H
#define VTFT_LIB_IMAGE_LANDMARKS_H

#include "distortion.h"

struct landmarks;

/* NULL when out of memory. */
struct landmarks *landmarks_create(const struct image *golden);
void landmarks_destroy(struct landmarks *landmarks);

/* Looks for them on a screen that is as large as the golden, upright or sideways. */
void landmarks_sight(struct landmarks *landmarks, const struct image *screen);

/* The likeliest shift of that screen, if it was turned and mirrored by these causes. */
struct point landmarks_vote(struct landmarks *landmarks, const struct image *screen,
                            unsigned causes);

#endif
