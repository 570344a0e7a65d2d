"""The package under a real systemd, as an administrator would use it."""
import shutil

import pytest

from harness import SANITIZED, deb, needs_systemd, wait_until
from machine import running_machine
from peer import make_certificate

pytestmark = [pytest.mark.skipif(SANITIZED, reason="packages are made from the plain build"),
              needs_systemd]

TOKEN = "--token-file /etc/vtft/token"
SECRETS = f"{TOKEN} --tls-cert /etc/vtft/first.pem --tls-key /etc/vtft/first.key"
AS_ALICE = "setpriv --reuid=alice --regid=alice"


@pytest.fixture
def machine(made, tmp_path):
    with running_machine(tmp_path) as machine:
        shutil.copy(deb(made), machine.root / "vtft.deb")
        machine.sh("dpkg --force-depends --install /vtft.deb")
        make_certificate(machine.root / "etc/vtft", "first")
        machine.sh("cd /etc/vtft; echo old >token; chown vtft token first.key")
        yield machine


def set_options(machine, options):
    (machine.root / "etc/default/vtftd").write_text(f'VTFTD_OPTIONS="{options}"\n')


def test_only_the_group_may_connect_and_others_are_told_to_join(machine):
    for flags in "", "--connect unix:/run/vtft/vtftd.sock":
        error = machine.sh(f"{AS_ALICE} --clear-groups vtft list {flags}", status=3).stderr
        assert "join the group vtft" in error and "start vtftd" not in error
    machine.sh(f"{AS_ALICE} --groups=vtft vtft create hers")
    assert "hers" in machine.sh("vtft list").stdout


def test_the_socket_outlasts_quick_restarts_and_an_unreadable_key(machine):
    machine.sh("for each in $(seq 8); do systemctl restart vtftd; done; vtft create kept")
    set_options(machine, f"--listen tls:127.0.0.1:7735 {SECRETS}")
    machine.sh("chown root /etc/vtft/first.key")
    machine.sh("systemctl restart vtftd", status=1)
    for _ in range(2):
        assert "journalctl -u vtftd" in machine.sh("vtft list", status=3).stderr
    machine.wait_for_log("PEM key: Permission denied", count=3)
    machine.sh("systemctl is-active vtftd.socket; chown vtft /etc/vtft/first.key")
    wait_until(lambda: machine.sh("systemctl is-active vtftd", status=None).returncode == 0)
    assert "kept" in machine.sh("vtft list").stdout
    assert machine.sh("journalctl -o cat").stdout.count("Permission denied") < 20, "it is paced"


def test_a_reload_fails_with_a_bad_key_or_token_and_keeps_the_old(machine):
    def connect(token, status=0):
        machine.sh(f"VTFT_TOKEN={token} vtft list --connect tls:localhost:7735 "
                   "--ca /etc/vtft/first.pem", status=status)

    (machine.root / "etc/hosts").write_text("127.0.0.1 localhost\n")
    set_options(machine, f"--listen tls:127.0.0.1:7735 {SECRETS}")
    machine.sh("systemctl start vtftd; cp /etc/vtft/first.key /tmp")
    machine.wait_for_log("first.pem expires in under")
    for damage in ": >token", "echo new >token; echo garbage >first.key":
        machine.sh(f"cd /etc/vtft; {damage}")
        machine.sh("systemctl reload vtftd", status=1)
        connect("old")
    machine.sh("cat /tmp/first.key >/etc/vtft/first.key; systemctl reload vtftd")
    connect("new")
    connect("old", status=3)


def test_a_fixed_address_and_the_displays_survive_a_boot(machine):
    """The address exists only in the machine's own network namespace, and comes after the boot."""
    set_options(machine, f"--listen tcp:192.0.2.1:7735 --allow-plaintext {TOKEN}")
    machine.sh("systemctl enable --now vtftd; vtft create kept; systemctl stop vtftd")
    machine.cut_power()
    machine.boot()
    machine.sh("systemctl is-active vtftd; ip address add 192.0.2.1/32 dev lo")
    assert "kept" in machine.sh("VTFT_TOKEN=old vtft list --connect tcp:192.0.2.1:7735").stdout


def test_an_unreadable_state_file_is_left_alone_and_loads_when_it_can(machine):
    machine.sh("vtft create kept; vtft create other; systemctl stop vtftd")
    machine.sh("chmod 0 /var/lib/vtft/kept.state")
    listing = machine.sh("vtft list").stdout
    assert "other" in listing and "kept" not in listing
    assert "cannot read it" in machine.sh("vtft create kept", status=3).stderr
    machine.wait_for_log("kept.state: Permission denied")
    machine.sh("chmod 600 /var/lib/vtft/kept.state")
    wait_until(lambda: "kept" in machine.sh("vtft list").stdout)
    assert machine.sh("ls /var/lib/vtft").stdout.split() == ["kept.state", "other.state"]


def test_a_purge_leaves_nothing(machine):
    machine.sh("systemctl enable --now vtftd; vtft create doomed; dpkg --purge vtft")
    assert machine.sh("find /etc/systemd /etc/default /var/lib /run/vtft ! -type d -path '*vtft*'"
                      ).stdout == ""
    machine.sh("systemctl is-active vtftd vtftd.socket", status=3)
