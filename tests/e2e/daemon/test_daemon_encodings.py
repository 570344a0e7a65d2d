"""Any valid encoding of a request means what Google's runtime takes it to mean."""
import random
import struct

import pytest

from peer import (MS, Bus, Error, attach, cycle, delimit, pb, ram_bytes, reg, subscribe, varint,
                  words)

VARINT, FIXED_64, DELIMITED, GROUP_START, GROUP_END, FIXED_32 = range(6)


def padded(rng, number, longest):
    """A varint, sometimes with needless continuation bytes."""
    plain = varint(number)
    if len(plain) >= longest or rng.random() < 0.8:
        return plain
    return plain[:-1] + bytes([plain[-1] | 128]) + \
        b"\x80" * rng.randrange(longest - len(plain)) + b"\0"


def field(rng, number, wire_type, value):
    tag = padded(rng, number << 3 | wire_type, 5)
    if wire_type == VARINT:
        return tag + padded(rng, value, 10)
    if wire_type == GROUP_START:
        return tag + value + varint(number << 3 | GROUP_END)
    return tag + (padded(rng, len(value), 5) if wire_type == DELIMITED else b"") + value


def wire_type_of(known):
    return {known.TYPE_FIXED32: FIXED_32, known.TYPE_DOUBLE: FIXED_64, known.TYPE_STRING: DELIMITED,
            known.TYPE_BYTES: DELIMITED, known.TYPE_MESSAGE: DELIMITED}.get(known.type, VARINT)


def unknown_field(rng, descriptor):
    """Of a number that the schema lacks, or of a known one with another wire type."""
    number = rng.choice([900, (1 << 29) - 1, *descriptor.fields_by_number])
    known = descriptor.fields_by_number.get(number)
    taken = [wire_type_of(known)] if known else []
    if known and known.label == known.LABEL_REPEATED:
        taken.append(DELIMITED)
    values = {VARINT: rng.getrandbits(64), FIXED_64: rng.randbytes(8), FIXED_32: rng.randbytes(4),
              DELIMITED: rng.randbytes(3),
              GROUP_START: field(rng, 1, VARINT, 5) + field(rng, 3, GROUP_START, b"")}
    wire_type = rng.choice([each for each in values if each not in taken])
    return field(rng, number, wire_type, values[wire_type])


def encode_field(rng, known, value):
    if known.type == known.TYPE_MESSAGE:
        parts = encode(rng, value)
        cut = rng.randint(0, len(parts))
        runs = [parts] if rng.random() < 0.4 else [parts[:cut], parts[cut:]]
        return [field(rng, known.number, DELIMITED, b"".join(run)) for run in runs]
    if known.type == known.TYPE_FIXED32:
        return [field(rng, known.number, rng.choice([FIXED_32, DELIMITED]), struct.pack("<I", each))
                for each in value]
    if known.type == known.TYPE_DOUBLE:
        value = struct.pack("<d", value)
    return [field(rng, known.number, wire_type_of(known),
                  value.encode() if isinstance(value, str) else value)]


def encode(rng, message):
    """A list of encoded fields."""
    present = message.ListFields()
    rng.shuffle(present)
    fields = [each for known, value in present for each in encode_field(rng, known, value)]
    while rng.random() < 0.25:
        fields.insert(rng.randint(0, len(fields)), unknown_field(rng, message.DESCRIPTOR))
    return fields


def random_bodies(rng):
    def word():
        return rng.getrandbits(16)

    return {
        "bus": {"cycles": [reg(0x21, word() & 0x7F7F), cycle(Bus.INDEX, 0x22),
                           cycle(Bus.DATA, word()), cycle(Bus.READ, 1 << 24)]},
        "pixels": rng.randbytes(6),
        "fill": {"word": word(), "count": rng.randrange(50)},
        "wait": rng.choice([{"ns": word()}, {"frames": rng.random()}, {"until_ns": word() << 12}]),
        "power": True,
        "supply": {"name": rng.choice(["VCI", ""]), "volts": rng.choice([0, 2.7, 3.0])},
        "pin": {"name": rng.choice(["RESET", ""]), "level": rng.random() < 0.95},
        "screenshot": {"view": rng.choice([pb.PANEL, pb.RAM])},
        "source_file": f"{word()}.c",
    }


def random_encoding(rng):
    """Requests that follow one another are one request: later fields merge in or take over."""
    kinds = rng.sample(sorted(random_bodies(rng)), 2)
    fields = []
    for kind in rng.choices(kinds, weights=[3, 1], k=rng.randint(1, 4)):
        fields += encode(rng, pb.Request(id=rng.randint(1, 1 << 63), line=rng.randrange(300),
                                         **{kind: random_bodies(rng)[kind]}))
    return b"".join(fields)


def as_google_reads(packed):
    """Unknown fields go, but for a wait's only content, which is refused as an unknown unit."""
    request = pb.Request.FromString(packed)
    has_unknown_unit = not request.wait.WhichOneof("length") and request.wait.ByteSize()
    request.DiscardUnknownFields()
    if has_unknown_unit:
        request.wait.MergeFromString(varint(900 << 3) + b"\1")
    return request.SerializeToString()


@pytest.mark.parametrize("seed", range(3))
def test_odd_encodings_do_what_googles_reading_of_them_does(daemon, seed):
    rng = random.Random(seed)
    odd, plain = attach(daemon), attach(daemon)
    recorders = [subscribe(daemon, peer.name, traffic=True) for peer in (odd, plain)]
    for _ in range(400):
        packed = random_encoding(rng)
        odd.write(delimit(packed))
        plain.write(delimit(as_google_reads(packed)))
        assert odd.receive() == plain.receive(), packed.hex()
    assert odd.ask(save={}) == plain.ask(save={})
    recorded, expected = (recorder.take("traffic") for recorder in recorders)
    assert len(expected) > 200 and [as_google_reads(each) for each in recorded] == expected


def test_parts_of_one_body_are_merged_and_recorded_as_one(daemon):
    peer = attach(daemon)
    peer.send(wait={"ns": 20 * MS})
    peer.paint(0)
    recorder = subscribe(daemon, peer.name, traffic=True)
    requests = [b"".join(pb.Request(**part).SerializeToString() for part in parts) for parts in (
        [{"bus": {"cycles": [reg(0x21, 0), reg(0x22, 1)]}}, {"bus": {"cycles": [reg(0x22, 2)]}}],
        [{"fill": {"word": 3}}, {"fill": {"count": 2}}])]
    peer.write(b"".join(map(delimit, requests)))
    assert ram_bytes(peer.screenshot()).startswith(words([1, 2, 3, 3, 0]))
    for recorded, sent in zip(recorder.take("traffic")[1:], requests):
        assert as_google_reads(recorded) == as_google_reads(sent)
        assert recorded[1] == len(recorded) - 2, "one field, which protobuf-c reads whole"


@pytest.mark.parametrize("packed", [b"\x7b", b"\x7c", b"\x7b\x74", b"\x7b" * 101 + b"\x7c" * 101],
                         ids=["unended", "never begun", "ended as another", "too deep"])
def test_a_broken_group_is_malformed(daemon, packed):
    peer = attach(daemon)
    peer.write(delimit(packed + b"\x48\x01"))
    assert peer.dismissal().code == Error.MALFORMED
