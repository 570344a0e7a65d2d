"""A stand-in for vtftd at the far end of a socket pair. It decodes with Google's protobuf, keeps
every request, and answers as a test tells it to."""
import contextlib
import socket
import threading

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

from harness import ROOT, run
from remote import Remote


def load_schema():
    compiled = run("protoc", "-I", ROOT / "proto", "-o", "/dev/stdout", "vtft.proto", text=False)
    pool = descriptor_pool.DescriptorPool()
    pool.Add(descriptor_pb2.FileDescriptorSet.FromString(compiled.stdout).file[0])
    factory = message_factory.MessageFactory(pool)
    return [factory.GetPrototype(pool.FindMessageTypeByName(name))
            for name in ("vtft.Request", "vtft.Response")]


Request, Response = load_schema()

PARALLEL = {"name": "mock", "has_registers": True, "bus_width": 8}
SPI = {"name": "mock", "has_registers": True, "has_spi": True, "spi_read_mask": 1}
VIDEO = {"name": "mock"}


def varint(value):
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + varint(value >> 7)


def delimited(body):
    return varint(len(body)) + body


def message(**fields):
    return delimited(Response(**fields).SerializeToString())


class MockDaemon:
    """`answers` maps a request's kind to a function of the mock and the request."""

    def __init__(self, connection, board=PARALLEL, max_message=1 << 24, **answers):
        self.connection, self.max_message, self.requests = connection, max_message, []
        self.answers = {
            "hello": answer(welcome={"version": 1, "max_message_bytes": max_message}),
            "attach": answer(attached={"display": "mock", "board": board}), **answers}
        self.longest = 0

    def send(self, data):
        self.connection.sendall(data)

    def hang_up(self):
        self.connection.shutdown(socket.SHUT_RDWR)

    def serve(self):
        with contextlib.suppress(ConnectionError, EOFError), self.connection.makefile("rb") as file:
            while True:
                self.requests.append(request := self.receive(file))
                if respond := self.answers.get(request.WhichOneof("body")):
                    respond(self, request)
                elif request.id:
                    self.send(message(id=request.id, done={}))

    def receive(self, file):
        size = shift = 0
        while (byte := file.read(1)) >= b"\x80":
            size |= (byte[0] & 0x7F) << shift
            shift += 7
        size |= ord(byte or b"\0") << shift
        body = file.read(size)
        if not byte or len(body) < size:
            raise EOFError
        self.longest = max(self.longest, size)
        return Request.FromString(body)

    def kinds(self):
        """Of the requests after the hello and the attach."""
        return [request.WhichOneof("body") for request in self.requests[2:]]


def answer(before=b"", **fields):
    return lambda mock, request: mock.send(before + message(id=request.id, **fields))


def raw(data, hang_up=False):
    def respond(mock, _):
        mock.send(data)
        if hang_up:
            mock.hang_up()
    return respond


@contextlib.contextmanager
def mocked(*arguments, opened=True, **options):
    """Gives a Remote, and the mock that it talks to."""
    ours, theirs = socket.socketpair()
    mock = MockDaemon(ours, *arguments, **options)
    thread = threading.Thread(target=mock.serve, daemon=True)
    thread.start()
    with ours, Remote(pass_fds=[theirs.fileno()], VTFT_ADDRESS=f"fd:{theirs.fileno()}") as remote:
        theirs.close()
        if opened:
            remote.do("open")
        yield remote, mock
        with contextlib.suppress(OSError):
            mock.hang_up()
        thread.join()
