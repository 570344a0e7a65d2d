/* Each row measures one kind of work on a fresh daemon, and records its figures. */
#ifndef VTFT_BENCH_ROWS_H
#define VTFT_BENCH_ROWS_H

#include "daemon.h"
#include "measure.h"
#include "peers.h"
#include "results.h"

/* Ten times the work may cost this many times as much: ten, and room for noise. */
#define IN_PROPORTION AT_MOST(13)

/* The 99th percentile of a write and its sync. */
double small_request_ms(vtft *d);

void row_frames(const struct daemon *daemon);
void row_variants(const struct daemon *daemon);
void row_small_writes(const struct daemon *daemon);
void row_video(const struct daemon *daemon);
void row_command_frames(const struct daemon *daemon);
void row_command_writes(const struct daemon *daemon);
void row_command_screenshots(const struct daemon *daemon);
void row_command_memory(const struct daemon *daemon);
void row_round_trip(const struct daemon *daemon);
void row_contention(const struct daemon *daemon);
void row_rails(const struct daemon *daemon);
void row_screenshots(const struct daemon *daemon);
void row_start(const struct daemon *daemon);
void row_avr(const struct daemon *daemon);
void row_luma_frames(const struct daemon *daemon);
void row_luma_screenshots(const struct daemon *daemon);
void row_subscribers(const struct daemon *daemon);
void row_audience(const struct daemon *daemon);
void row_memory(const struct daemon *daemon);
void row_traffic(const struct daemon *daemon);

#endif
