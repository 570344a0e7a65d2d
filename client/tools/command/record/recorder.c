#include "recorder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "connection.h"
#include "file.h"
#include "scribe.h"
#include "script/script.h"
#include "spec.h"

enum { QUEUE_MAX_BYTES = 512 << 20, MARK_MAX_BYTES = 16 };

#define MARK_LINE UINT32_MAX

struct queued_request {
    STAILQ_ENTRY(queued_request) in_queue;
    size_t size;
    uint8_t bytes[];
};

struct recorder {
    vtft *d;
    const char *path;
    char *hardware; /* the board's spec without the clock; "" once another is loaded */
    struct scribe scribe;
    STAILQ_HEAD(, queued_request) queue;
    size_t queued_bytes;
    bool is_incomplete;
    int error; /* of the first write that failed */
};

/* Real time reaches a recording as waits, and must not pass a second time in the replay. */
static void write_heading(FILE *out, const vtft_board *board, const char *hardware)
{
    fputs(RECORDING_START VTFT_RELEASE RECORDING_PROMISE ". Replay it with: vtft run FILE\nboard ",
          out);
    put_safely(board->wall_clock ? hardware : board->spec, out);
    fputs("\n\n", out);
}

/* The file takes its name once it has its heading: an empty one would pass for a whole script. */
static int begin_file(FILE **out, const char *path, const vtft_board *board, const char *hardware)
{
    if (names_standard_output(path)) {
        write_heading(*out = stdout, board, hardware);
        return fflush(stdout) == 0 ? 0 : errno;
    }
    struct draft draft;
    int error = draft_open(&draft, path);
    if (error)
        return error;
    write_heading(draft.stream, board, hardware);
    *out = fdopen(fcntl(fileno(draft.stream), F_DUPFD_CLOEXEC, 0), "w");
    draft.error = *out ? 0 : errno;
    error = draft_commit(&draft, false);
    if (error && *out)
        fclose(*out);
    return error;
}

/* stdio remembers that a write failed, but not why. */
static void note_error(struct recorder *recorder)
{
    if (!recorder->error && ferror(recorder->scribe.transcript.out))
        recorder->error = errno;
}

static void flush(struct recorder *recorder)
{
    fflush(recorder->scribe.transcript.out);
    note_error(recorder);
}

int recorder_open(struct recorder **recorder, const char *path, vtft *d)
{
    const vtft_attachment *attachment;
    const vtft_status *status;
    int outcome = connection_check(d, vtft_get_attachment(d, &attachment));
    outcome = outcome ? outcome : connection_check(d, vtft_get_status(d, &status));
    if (outcome)
        return outcome;
    char *hardware = must(strdup(attachment->board->spec));
    spec_remove_clock(hardware);
    FILE *out = NULL;
    int error = begin_file(&out, path, attachment->board, hardware);
    if (error) {
        message_error("cannot write %s: %s", path, strerror(error));
        free(hardware);
        return EXIT_USAGE;
    }

    *recorder = must(calloc(1, sizeof **recorder));
    (*recorder)->path = path;
    (*recorder)->hardware = hardware;
    (*recorder)->d = d;
    STAILQ_INIT(&(*recorder)->queue);
    struct transcript *transcript = &(*recorder)->scribe.transcript;
    transcript->out = out;
    annotator_init(&transcript->annotator, attachment->board);
    annotator_learn_fields(&transcript->annotator, status);
    return EXIT_PASSED;
}

/* A saved state holds its spec as text. */
static bool is_state_of(ProtobufCBinaryData state, const char *spec)
{
    char *hardware = must(strdup(spec));
    spec_remove_clock(hardware);
    bool is_there = state.len && memmem(state.data, state.len, hardware, strlen(hardware));
    free(hardware);
    return is_there;
}

/* The daemon lists its boards with their default options, so only such a one can be learnt. */
static bool learn_board(struct annotator *annotator, vtft *d, ProtobufCBinaryData state)
{
    const vtft_board *const *boards;
    const vtft_status *status;
    size_t count = 0, i = 0;
    if (!d || vtft_boards(d, &boards, &count) != VTFT_OK)
        return false;
    while (i < count && !is_state_of(state, boards[i]->spec))
        i++;
    if (i == count)
        return false;
    annotator_init(annotator, boards[i]);
    if (vtft_get_status(d, &status) == VTFT_OK && is_state_of(state, status->spec))
        annotator_learn_fields(annotator, status);
    return true;
}

/* No comments are better than another board's. */
static void follow_load(struct recorder *recorder, vtft *d, ProtobufCBinaryData state)
{
    struct transcript *transcript = &recorder->scribe.transcript;
    if (recorder->hardware[0] && is_state_of(state, recorder->hardware))
        return;
    recorder->hardware[0] = '\0';
    annotator_finish(&transcript->annotator);
    annotator_init(&transcript->annotator,
                   &(vtft_board){.bus_width = transcript->annotator.bus_width});
    if (!learn_board(&transcript->annotator, d, state))
        transcript_line(transcript,
                        "# That is another board. Record with its --board to see fields.");
}

/* `d` is NULL while its caller holds one of its events, which another call would end. */
static void write_oldest(struct recorder *recorder, vtft *d)
{
    struct queued_request *oldest = STAILQ_FIRST(&recorder->queue);
    STAILQ_REMOVE_HEAD(&recorder->queue, in_queue);
    recorder->queued_bytes -= sizeof *oldest + oldest->size;

    Vtft__Request *request = vtft__request__unpack(NULL, oldest->size, oldest->bytes);
    if (!request || !scribe_write(&recorder->scribe, request)) {
        transcript_line(&recorder->scribe.transcript, "# Traffic is missing here.");
        recorder->is_incomplete = true;
    } else if (request->body_case == VTFT__REQUEST__BODY_LOAD) {
        follow_load(recorder, d, request->load);
    }
    note_error(recorder);
    vtft__request__free_unpacked(request, NULL);
    free(oldest);
}

int recorder_send_mark(vtft *d)
{
    int status = vtft_locate(d, NULL, MARK_LINE);
    status = status ? status : vtft_wait_until_ns(d, 0);
    return status ? status : vtft_locate(d, NULL, 0);
}

bool recorder_is_mark(const vtft_event *event)
{
    if (event->type != VTFT_EVENT_TRAFFIC || event->size > MARK_MAX_BYTES)
        return false;
    Vtft__Request *request = vtft__request__unpack(NULL, event->size, event->data);
    bool is_mark = request && request->line == MARK_LINE;
    vtft__request__free_unpacked(request, NULL);
    return is_mark;
}

void recorder_add(struct recorder *recorder, const vtft_event *event)
{
    while (recorder->queued_bytes > QUEUE_MAX_BYTES)
        write_oldest(recorder, NULL);
    struct queued_request *newest = must(malloc(sizeof *newest + event->size));
    newest->size = event->size;
    if (event->size > 0)
        memcpy(newest->bytes, event->data, event->size);
    STAILQ_INSERT_TAIL(&recorder->queue, newest, in_queue);
    recorder->queued_bytes += sizeof *newest + event->size;
}

bool recorder_work(struct recorder *recorder)
{
    if (recorder->queued_bytes == 0) {
        flush(recorder);
        return false;
    }
    write_oldest(recorder, recorder->d);
    return true;
}

static void warn_if_too_long(const struct recorder *recorder)
{
    const struct transcript *transcript = &recorder->scribe.transcript;
    if (ftello(transcript->out) > (off_t)SCRIPT_MAX_TEXT_MIB << 20 ||
        transcript->line_count > SCRIPT_MAX_STEPS)
        message_warning(
            "%s is longer than a run may be; delete its first line and cut it short to replay it",
            recorder->path);
}

static bool close_file(struct recorder *recorder)
{
    FILE *out = recorder->scribe.transcript.out;
    flush(recorder);
    if (out != stdout && fclose(out) != 0 && !recorder->error)
        recorder->error = errno;
    if (recorder->error)
        message_error("cannot write %s: %s", recorder->path, strerror(recorder->error));
    return !recorder->error;
}

bool recorder_close(struct recorder *recorder, bool has_all_traffic)
{
    if (!recorder)
        return true;
    while (recorder_work(recorder))
        continue;
    scribe_finish(&recorder->scribe);
    flush(recorder);
    if (has_all_traffic && !recorder->is_incomplete && !recorder->error)
        fputs(RECORDING_END "\n", recorder->scribe.transcript.out);
    warn_if_too_long(recorder);
    if (recorder->is_incomplete)
        message_error("%s lacks traffic that this release cannot record", recorder->path);
    bool whole = close_file(recorder) && !recorder->is_incomplete;
    free(recorder->hardware);
    free(recorder);
    return whole;
}
