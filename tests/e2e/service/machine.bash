#!/usr/bin/env bash
# A throw-away machine for machine.py, which runs each step in namespaces of its own.
set -eu
root=$2

# All that is written lands in a tmpfs. Of the host, only /usr shows, and that without the units
# which it starts at boot, or a container image's rule that packages start none.
make_root() {
    mount -t tmpfs -o mode=755 root "$root"
    cd "$root"
    mkdir -p usr .usr/{upper,work} etc/{vtft,systemd/system/sysinit.target.wants} var/{lib/dpkg,tmp,log} \
        dev/{shm,pts} proc sys run tmp home root old
    chmod 1777 tmp var/tmp
    mount -t overlay usr -o lowerdir=/usr,upperdir=.usr/upper,workdir=.usr/work usr
    rm -rf usr/lib/systemd/system/*.wants usr/lib/systemd/system-generators usr/sbin/policy-rc.d
    ln -s usr/{bin,sbin,lib,lib64} .
    ln -s /usr/lib/systemd/system/systemd-journald.service etc/systemd/system/sysinit.target.wants
    cp /etc/{os-release,ld.so.cache} etc
    printf '%s\n' root:x:0:0::/root:/bin/sh alice:x:1000:1000::/tmp:/bin/sh >etc/passwd
    printf '%s\n' root:x:0: alice:x:1000: >etc/group
    touch etc/machine-id
    cp -a /dev/{null,zero,full,random,urandom,tty} dev
    mknod dev/ptmx c 5 2
    echo made
    read -r _ || true # holds the mounts for as long as the test lives
}

# The kernel's settings are shared with the host, so they are read-only.
boot() {
    cd "$root"
    mount -t proc proc proc
    mount --bind -o ro proc/sys proc/sys
    mount -t sysfs -o ro sysfs sys
    mount -t cgroup2 cgroup2 sys/fs/cgroup
    mount -t tmpfs -o mode=755 run run
    mount --bind dev dev
    pivot_root . old
    umount --lazy /old
    exec env -i container=vtft-test setpriv --bounding-set=-sys_module,-sys_time,-sys_rawio,-syslog \
        /usr/lib/systemd/systemd --unit=multi-user.target
}

case $1 in
make-root) make_root ;;
boot) boot ;;
esac
