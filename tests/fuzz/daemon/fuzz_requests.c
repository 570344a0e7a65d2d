/* Sends the input to a whole daemon, through a socket, and checks that it answers with Responses.
 * The first byte says how the rest is cut into writes. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bytes.h"
#include "framing.h"
#include "log.h"
#include "server.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);

static void require(bool condition)
{
    if (!condition)
        abort();
}

/* Returns false unless a whole message comes next. */
static bool take_message(struct bytes *stream, struct bytes *message)
{
    uint64_t size;
    int prefix = varint_get(stream->data, stream->size, &size);
    if (prefix <= 0 || size > stream->size - (size_t)prefix)
        return false;
    *message = (struct bytes){stream->data + prefix, (size_t)size};
    *stream = bytes_after(*stream, (size_t)prefix + message->size);
    return true;
}

static void check_responses(struct bytes stream)
{
    for (struct bytes message; take_message(&stream, &message);) {
        Vtft__Response *response = vtft__response__unpack(NULL, message.size, message.data);
        require(response && response->body_case != VTFT__RESPONSE__BODY__NOT_SET);
        require(response->body_case != VTFT__RESPONSE__BODY_ERROR || response->error->message[0]);
        vtft__response__free_unpacked(response, NULL);
    }
    require(stream.size == 0);
}

static void collect(int fd, struct buffer *responses)
{
    enum { PIECE = 1 << 16 };
    for (ssize_t count; (count = read(fd, buffer_reserve(responses, PIECE), PIECE)) > 0;)
        responses->size += (size_t)count;
}

static void converse(struct server *server, int fd, struct bytes requests, size_t piece)
{
    struct buffer responses = {0};
    while (!server->is_stopping) {
        ssize_t count = write(fd, requests.data, requests.size < piece ? requests.size : piece);
        requests = bytes_after(requests, count > 0 ? (size_t)count : 0);
        if (requests.size == 0)
            shutdown(fd, SHUT_WR);
        uv_run(&server->loop, UV_RUN_NOWAIT);
        collect(fd, &responses);
    }
    check_responses(buffer_bytes(&responses));
    buffer_finish(&responses);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *arguments[] = {"vtftd",           "--max-message=4K", "--max-unpack=16K",
                         "--max-queue=64K", "--max-displays=3", "--max-fill=70000"};
    if (size == 0)
        return 0;
    int ends[2];
    struct options options;
    require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0);
    require(options_parse(&options, sizeof arguments / sizeof *arguments, arguments));
    options.private_fd = ends[1];
    signal(SIGPIPE, SIG_IGN);
    log_set_level(LOG_ERR);

    struct server server;
    require(server_start(&server, &options) == 0);
    converse(&server, ends[0], (struct bytes){data + 1, size - 1}, data[0] ? data[0] : size);
    require(server_finish(&server));
    for (enum counter gauge = COUNT_HELD_BYTES; gauge <= COUNT_SUBSCRIBERS; gauge++)
        require(server.accounts.counts[gauge] == 0);
    options_finish(&options);
    close(ends[0]);
    return 0;
}

/* A change in one message's size would garble all that follow, so its length is usually mended. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    enum { GROWTH = 64 };
    size_t count = 0;
    struct bytes stream = bytes_after((struct bytes){data, size}, size > 0), message;
    for (struct bytes rest = stream; take_message(&rest, &message);)
        count++;
    if (count == 0 || seed % 8 == 0 || size + GROWTH + VARINT_MAX_BYTES > max_size)
        return LLVMFuzzerMutate(data, size, max_size);

    for (size_t skipped = seed / 8 % count; skipped; skipped--)
        take_message(&stream, &message);
    size_t start = (size_t)(stream.data - data);
    take_message(&stream, &message);

    struct buffer rest = {0};
    require(buffer_reserve(&rest, message.size + GROWTH) && buffer_append(&rest, message));
    rest.size = LLVMFuzzerMutate(rest.data, message.size, message.size + GROWTH);
    size_t mutated_size = rest.size;
    require(buffer_append(&rest, stream));
    start += varint_put(data + start, mutated_size);
    memcpy(data + start, rest.data, rest.size);
    size = start + rest.size;
    buffer_finish(&rest);
    return size;
}
