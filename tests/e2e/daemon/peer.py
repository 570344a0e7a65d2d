"""A client that speaks the protocol itself, so that it can say what libvtft never would."""
import importlib
import io
import random
import socket
import ssl
import struct
import sys

from PIL import Image

from harness import BUILD, run

SCHEMAS = BUILD / "tests/python"
sys.path.insert(0, str(SCHEMAS))
pb = importlib.import_module("vtft_pb2")
state_pb = importlib.import_module("state_pb2")

Bus, Error = pb.Bus, pb.Error
WIDTH, HEIGHT = 132, 176
PIXELS = WIDTH * HEIGHT
RED, GREEN, BLUE = 0xF800, 0x07E0, 0x001F
VGA = "hd66330t"
MS = 1_000_000


class Refused(Exception):
    def __init__(self, error):
        super().__init__(error.message)
        self.code, self.message = error.code, error.message


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def delimit(packed):
    return varint(len(packed)) + packed


def pack(**fields):
    return delimit(pb.Request(**fields).SerializeToString())


def cycle(kind, operand=0):
    return kind << 28 | operand


def reg(index, word):
    return index << 16 | word


def words(values):
    return struct.pack(f"<{len(values)}H", *values)


def noise(seed, size=2 * PIXELS):
    return random.Random(seed).randbytes(size)


def picture(frame):
    return Image.open(io.BytesIO(frame.png)).convert("RGB")


def colour(frame):
    """The RGB565 word that fills a frame."""
    (_, (red, green, blue)), = picture(frame).getcolors()
    return red >> 3 << 11 | green >> 2 << 5 | blue >> 3


def ram_bytes(frame):
    """A picture as the `pixels` that would draw it."""
    return words([r >> 3 << 11 | g >> 2 << 5 | b >> 3 for r, g, b in picture(frame).getdata()])


def vga_frame(rgb):
    return {"width": 640, "height": 480, "rgb": rgb}


def make_certificate(folder, name):
    """For localhost. Returns the certificate's path and the key's."""
    paths = folder / f"{name}.pem", folder / f"{name}.key"
    run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
        "-subj", f"/CN={name}", "-addext", "subjectAltName=DNS:localhost", "-days", "2",
        "-out", paths[0], "-keyout", paths[1])
    return paths


def open_socket(address, context=None):
    scheme, _, place = address.partition(":")
    if scheme == "unix":
        stream = socket.socket(socket.AF_UNIX)
        stream.connect(place)
    else:
        host, _, port = place.rpartition(":")
        stream = socket.create_connection((host.strip("[]"), int(port)))
    stream.settimeout(60)
    return context.wrap_socket(stream, server_hostname="localhost") if context else stream


class Peer:
    """`target` is a daemon, an address or a socket. Events collect in `events`."""

    def __init__(self, target, greet=True, token="", ca=None):
        target = getattr(target, "address", target)
        context = ca and ssl.create_default_context(cafile=ca)
        self.socket = open_socket(target, context) if isinstance(target, str) else target
        self.reader = self.socket.makefile("rb")
        self.events = []
        self.last_id = 0
        if greet:
            self.welcome = self.ask(hello={"version": 1, "token": token})

    def close(self):
        self.reader.close()
        self.socket.close()

    def write(self, data):
        self.socket.sendall(data)

    def send(self, **fields):
        self.write(pack(**fields))

    def receive(self):
        """The next response, or None at the end of the stream."""
        size = shift = 0
        while byte := self.reader.read(1):
            size |= (byte[0] & 127) << shift
            shift += 7
            if byte[0] < 128:
                packed = self.reader.read(size)
                return pb.Response.FromString(packed) if len(packed) == size else None
        return None

    def rest(self):
        return list(iter(self.receive, None))

    def begin(self, **fields):
        self.last_id += 1
        self.send(id=self.last_id, **fields)

    def answer(self):
        """The body of the answer to the last request that was begun."""
        while response := self.receive():
            if response.HasField("error"):
                raise Refused(response.error)
            if not response.HasField("event"):
                assert response.id == self.last_id
                return getattr(response, response.WhichOneof("body"))
            self.events.append(response.event)
        raise ConnectionError("the daemon closed the connection")

    def ask(self, **fields):
        self.begin(**fields)
        return self.answer()

    def refusal(self, **fields):
        try:
            self.ask(**fields)
        except Refused as refused:
            return refused
        raise AssertionError("the request was accepted")

    def dismissal(self):
        """The error with which the daemon ends the connection."""
        last = self.rest()[-1]
        assert last.HasField("error")
        return last.error

    def next_event(self):
        return self.events.pop(0) if self.events else self.receive().event

    def take(self, kind):
        """The events of one kind that came before a sync."""
        self.sync()
        taken = [getattr(event, kind) for event in self.events if event.HasField(kind)]
        self.events = [event for event in self.events if not event.HasField(kind)]
        return taken

    def sync(self):
        self.ask(sync={})

    def status(self):
        return self.ask(status={})

    def screenshot(self, view=pb.RAM):
        return self.ask(screenshot={"view": view})

    def counters(self):
        return {counter.name: counter.value for counter in self.ask(stats={}).counters}

    def names(self):
        return [entry.display for entry in self.ask(list={}).displays]

    def bus(self, *cycles, **fields):
        self.send(bus={"cycles": cycles}, **fields)

    def home(self):
        self.bus(reg(0x21, 0), cycle(Bus.INDEX, 0x22))

    def draw(self, pixels):
        self.home()
        self.send(pixels=pixels)

    def paint(self, word):
        self.home()
        self.send(fill={"word": word, "count": PIXELS})

    def start_step_up(self):
        """Sets the HD66773R's rails rising."""
        self.send(wait={"ns": 10 * MS})
        self.bus(reg(0x0C, 0x0001), reg(0x0D, 0x0504), reg(0x03, 0x000C))


def attach(target, display="", board="", **options):
    peer = Peer(target, **options)
    peer.attached = peer.ask(attach={"display": display, "board": board})
    peer.name = peer.attached.display
    return peer


def create(target, display, board="", **fields):
    peer = Peer(target)
    # In one write, so that an idle lifetime has no time to run out.
    peer.write(pack(create={"display": display, "board": board, **fields}) +
               pack(id=peer.last_id, attach={"display": display}))
    peer.attached = peer.answer()
    peer.name = display
    return peer


def subscribe(target, display, **wanted):
    peer = attach(target, display)
    peer.ask(subscribe=wanted)
    return peer


def watch_ram(target, display, max_fps=1000):
    return subscribe(target, display, frames=True, view=pb.RAM, max_fps=max_fps)
