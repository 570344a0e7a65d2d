"""Save and load, and the state directory."""
import os
import resource
import signal
import zlib

import pytest

from harness import BIN, run, wait_until
from peer import (BLUE, GREEN, RED, Error, Peer, attach, colour, create, state_pb)
from workload import appearance, board_traffic


def sealed(saved, version=2):
    contents = saved.SerializeToString()
    return state_pb.StateFile(magic="vtft-state", version=version, checksum=zlib.crc32(contents),
                              display=contents).SerializeToString()


def opened(state):
    return state_pb.SavedDisplay.FromString(state_pb.StateFile.FromString(state).display)


def wait_until_saved(peer):
    wait_until(lambda: peer.counters()["unsaved_displays"] == 0)


def test_save_load_and_continue_equals_never_having_stopped(daemon):
    for board in Peer(daemon).ask(boards={}).boards:
        steady, hopping = attach(daemon, board=board.spec), attach(daemon, board=board.spec)
        for request in board_traffic(board)[:12]:
            steady.ask(**request)
            hopping.ask(**request)
            state = hopping.ask(save={})
            hopping.ask(attach={})
            assert hopping.ask(load=state).board == board
        assert hopping.ask(save={}) == steady.ask(save={}), board.name
        assert appearance(hopping) == appearance(steady), board.name


def test_a_file_is_what_state_proto_says(daemon):
    peer = attach(daemon, board="lph88")
    state = peer.ask(save={})
    assert opened(state).board == peer.attached.board.spec
    assert sealed(opened(state)) == state


def test_a_damaged_file_is_refused_and_changes_nothing(daemon):
    peer = attach(daemon)
    good = peer.ask(save={})
    peer.paint(RED)
    before = peer.ask(save={})

    places = [*range(40), *range(40, len(good), 1999), len(good) - 1]
    flipped = [good[:at] + bytes([good[at] ^ 4]) + good[at + 1:] for at in places]
    for damaged in flipped + [good[:at] for at in places] + [good + b"\x28\x01", good + b"\n"]:
        assert peer.refusal(load=damaged).code == Error.INVALID
    assert "checksum" in peer.refusal(load=flipped[-1]).message
    assert "cut short" in peer.refusal(load=good[:-1]).message
    assert "version 3" in peer.refusal(load=sealed(opened(good), version=3)).message

    saved = opened(good)
    missing = saved.items.pop().name
    assert missing in peer.refusal(load=sealed(saved)).message
    saved.board = "hd00000"
    assert "hd00000" in peer.refusal(load=sealed(saved)).message
    assert peer.ask(save={}) == before


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "state"


def test_named_displays_survive_a_clean_stop(start_daemon, folder):
    daemon = start_daemon("--state-dir", folder)
    kept, throw_away = create(daemon, "kept", "lph88", idle_seconds=900), attach(daemon)
    for peer in kept, throw_away:
        peer.paint(RED)
        peer.sync()
    create(daemon, "untouched")
    before = appearance(kept)
    daemon.stop()
    assert sorted(os.listdir(folder)) == ["kept.state", "untouched.state"]

    peer = attach(start_daemon("--state-dir", folder), "kept")
    assert appearance(peer) == before
    assert [each.idle_seconds for each in peer.ask(list={}).displays] == [900, 0]


def test_changes_and_destruction_survive_a_kill(start_daemon, folder):
    daemon = start_daemon("--state-dir", folder)
    peer = create(daemon, "kept")
    peer.ask(create={"display": "doomed"})
    wait_until_saved(peer)
    peer.paint(GREEN)
    wait_until_saved(peer)
    assert (folder / "doomed.state").exists()
    peer.ask(destroy="doomed")
    daemon.stop(signal.SIGKILL)

    peer = attach(start_daemon("--state-dir", folder), "kept")
    assert (peer.names(), colour(peer.screenshot())) == (["kept"], GREEN)


def test_damaged_files_are_set_aside_and_reported(start_daemon, daemon, folder):
    good = attach(daemon).ask(save={})
    folder.mkdir()
    files = {"good.state": good, "cut.state": good[:-9], "empty.state": b"", "notes.txt": b"mine",
             "cut.state.damaged": b"earlier", "good.state.new": good[:99]}
    for name, contents in files.items():
        (folder / name).write_bytes(contents)
    os.mkfifo(folder / "pipe.state")

    restarted = start_daemon("--state-dir", folder)
    assert Peer(restarted).names() == ["good"]
    assert Peer(restarted).counters()["damaged_state_files_total"] == 3
    assert f"error: cannot restore {folder}/cut.state: the saved state is dam" in restarted.log()
    assert sorted(os.listdir(folder)) == ["cut.state.damaged", "cut.state.damaged-2",
                                          "empty.state.damaged", "good.state", "notes.txt",
                                          "pipe.state.damaged"]
    assert (folder / "cut.state.damaged-2").read_bytes() == good[:-9]


def test_a_later_releases_file_is_left_alone_and_keeps_its_name(start_daemon, daemon, folder):
    later = sealed(opened(attach(daemon).ask(save={})), version=3)
    folder.mkdir()
    (folder / "a.state").write_bytes(later)
    peer = Peer(start_daemon("--state-dir", folder))
    assert peer.counters()["unread_state_files"] == 1
    assert peer.refusal(create={"display": "a"}).code == Error.CONFLICT
    assert (folder / "a.state").read_bytes() == later
    (folder / "a.state").unlink()
    wait_until(lambda: peer.counters()["unread_state_files"] == 0)
    peer.ask(create={"display": "a"})


def test_a_failed_write_is_logged_leaves_the_earlier_state_and_is_tried_again(start_daemon, folder):
    """A limit on file size fails a write half way, as a full disk does."""
    def limit_files(size):
        resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    daemon = start_daemon("--state-dir", folder)
    peer = create(daemon, "a")
    wait_until_saved(peer)
    earlier = (folder / "a.state").read_bytes()
    limit_files(20000)
    peer.paint(RED)
    wait_until(lambda: peer.counters()["state_write_failures_total"] >= 2)
    assert daemon.log().count(f"error: cannot write {folder}/a.state: File too large") == 1
    assert (folder / "a.state").read_bytes() == earlier

    limit_files(resource.RLIM_INFINITY)
    wait_until_saved(peer)
    limit_files(20000)
    peer.paint(BLUE)
    peer.sync()
    daemon.process.terminate()
    assert daemon.process.wait(60) == 1
    assert os.listdir(folder) == ["a.state"]
    assert colour(attach(start_daemon("--state-dir", folder), "a").screenshot()) == RED


def test_a_folder_that_cannot_be_used_stops_the_start(start_daemon, folder):
    start_daemon("--state-dir", folder)
    assert "another vtftd" in run(BIN / "vtftd", "--state-dir", folder, status=1).stderr
    assert "No such file" in run(BIN / "vtftd", "--state-dir", folder / "a/b", status=1).stderr
