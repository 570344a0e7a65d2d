"""Traffic for any board, and a session that makes the daemon do a little of everything."""
import struct

from peer import MS, VGA, Bus, Peer, attach, cycle, noise, pb, reg, subscribe, vga_frame


def board_traffic(board):
    """Requests that leave a board in the middle of things after each one."""
    if not board.has_registers:
        width, height = board.frame_width or 40, board.frame_height or 30
        frame = {"width": width, "height": height, "rgb": noise(1, 3 * width) * height}
        lines = [bytes(value % (board.sample_max + 1) for value in noise(seed, 3 * board.width))
                 for seed in range(3)]
        return [{"frame": frame}, {"vsync": {}},
                *({"scan_line": {"samples": line}} for line in lines * 12), {"wait": {"ns": MS}}]

    requests = [
        {"bus": {"cycles": [reg(0x0C, 0x0001), reg(0x0D, 0x0504), reg(0x03, 0x000C)]}, "line": 3},
        {"wait": {"ns": 3 * MS}},
        {"bus": {"cycles": [reg(0x07, 0x0037), reg(0x21, 0x0105), cycle(Bus.INDEX, 0x22)]}},
        {"pixels": noise(1, 3002)},
    ]
    if board.has_spi:
        requests += [{"bus": {"cycles": [cycle(Bus.SELECT, 1)]}}, {"spi_stream": b"\x76\x12"},
                     {"spi_stream": b"\x34\x56"}, {"bus": {"cycles": [cycle(Bus.SELECT, 0)]}}]
    return requests + [{"pixels": noise(2, 998)}, {"wait": {"ns": 200 * MS}}]


def appearance(peer):
    views = [pb.PANEL, pb.ANALOG] + [pb.RAM] * peer.attached.board.has_registers
    return peer.status(), [peer.screenshot(view).png for view in views]


def full_session(daemon):
    """Returns its peers, still connected, and what it saw, which is the same every time."""
    owner = Peer(daemon)
    owner.ask(boards={})
    owner.ask(create={"display": "kept", "board": "hd66773r bus=spi"})
    owner.ask(create={"display": "doomed"})
    owner.ask(destroy="doomed")
    owner.attached = owner.ask(attach={"display": "kept"})
    owner.ask(source_file="session.c")
    owner.ask(wait={"ns": MS})
    watcher = subscribe(daemon, "kept", frames=True, view=pb.RAM, rails=True, findings=True,
                        traffic=True, film=True)
    owner.draw(noise(1) * 8)
    owner.start_step_up()
    owner.ask(wait={"ns": 2 * MS})
    owner.ask(spi=b"\x72" + struct.pack(">H", 0x1234))
    owner.ask(bus={"cycles": [reg(0x7E, 0), cycle(Bus.READ)]})
    owner.ask(load=owner.ask(save={}))
    seen = [owner.names(), owner.screenshot().png, owner.status(), watcher.take("finding"),
            watcher.ask(film={})]
    while watcher.next_event().frame.png != seen[1]:
        pass

    video = attach(daemon, board=VGA)
    video.send(frame=vga_frame(noise(2, 1920) * 480))
    seen.append(video.screenshot(pb.PANEL).png)
    return [owner, watcher, video], seen
