"""Films, as the protocol gives them."""
from peer import (BLUE, GREEN, MS, RED, VGA, Error, attach, colour, noise, pb, subscribe,
                  vga_frame)

RAW_PICTURE_BYTES = 132 * 176 * 4


def test_a_film_is_fetched_once_and_gives_its_memory_back(daemon):
    writer = attach(daemon)
    assert "no film" in writer.refusal(film={}).message
    viewer = attach(daemon, writer.attached.display)
    held = writer.counters()["held_bytes"]

    viewer.ask(subscribe={"film": True, "view": pb.RAM})
    for word in (0xF800, 0x07E0, 0x001F):
        writer.paint(word)
        writer.ask(wait={"ns": 100 * MS})
    assert writer.counters()["held_bytes"] > held + RAW_PICTURE_BYTES
    film = viewer.ask(film={})
    assert [colour(still) for still in film.pictures[1:]] == [RED, GREEN, BLUE]
    assert (film.width, film.height, film.left_out, film.step_ns) == (132, 176, 0, 0)
    assert sum(still.duration_ns for still in film.pictures) == writer.status().telemetry.time_ns

    assert viewer.events == [] and "no film" in viewer.refusal(film={}).message
    assert writer.counters()["held_bytes"] < held + RAW_PICTURE_BYTES  # queues keep some room


def test_a_film_that_outgrows_the_daemons_memory_is_refused_and_the_display_goes_on(start_daemon):
    daemon = start_daemon("--max-memory", "6M")
    writer = attach(daemon, board=VGA)
    viewer = subscribe(daemon, writer.attached.display, film=True)
    for seed in range(6):
        writer.ask(frame=vga_frame(noise(seed, 640 * 480 * 3)))
    error = viewer.refusal(film={})
    assert error.code == Error.LIMIT and "--max-memory" in error.message
    assert writer.screenshot(pb.PANEL).width == 640
