#!/bin/sh
# Fills a 240x240 ST7789 with red, through sysfs. SEND is the command that puts its input on the bus.
set -eu
cd /sys/class/gpio
for line in 24 25; do
    echo $line >./export
    echo out >gpio$line/direction
done
sleep 0.01
echo 1 >gpio25/value
sleep 0.12

# Files that stay open leave only the order of the writes to go by.
exec 3>gpio24/value 4>/dev/spidev0.0
command() {
    echo 0 >&3
    printf %b "$1" >&4
    echo 1 >&3
    printf %b "${2:-}" >&4
}
command '\0021'
sleep 0.12
command '\0072' '\0146'
command '\0041'
command '\0052' '\0\0\0\0357'
command '\0053' '\0\0\0\0357'
command '\0054'
yes ab | head -c 172800 | tr 'ab\n' '\377\0\0' | $SEND
command '\0051'
