"""Sends frames into the router's links, and reports those that come back forwarded.

Run it in the namespace that holds the far ends of the links. It reads {"interfaces": [...], "packets": [...]}, and
prints for each packet null, or the interface and the destination MAC address that it came out with.
"""
import json
import select
import socket
import struct
import sys

# Nothing that the router makes itself has this TTL, less one.
TTL = 33


def checksum(data):
    return struct.pack("!H", -sum(struct.unpack(f"!{len(data) // 2}H", data)) % 0xFFFF)


def frame(number, p):
    if p["protocol"] == 1:
        body = struct.pack("!BB18x", p["icmpType"], p["icmpCode"])
    elif p["protocol"] == 6:
        body = struct.pack("!HH8xBB6x", p["sourcePort"], p["destinationPort"], 0x50, p["tcpFlags"])
    else:
        body = struct.pack("!HHH14x", p["sourcePort"], p["destinationPort"], 24)
    # A fragment that is not the last has a multiple of 8 bytes.
    body += bytes(4)
    front = struct.pack("!BxHHHBB", 0x45, 20 + len(body), number, 0x2000 * p["isFirstFragment"], TTL, p["protocol"])
    addresses = struct.pack("!II", p["source"], p["destination"])
    link = bytes.fromhex(p["addressedTo"].replace(":", "") + "0200000000ff" + "0800")
    return link + front + checksum(front + addresses) + addresses + body


def collect(wait):
    while ready := select.select(list(links.values()), [], [], wait)[0]:
        for link in ready:
            data, (name, *_) = link.recvfrom(2048)
            if data[22] == TTL - 1:
                seen[int.from_bytes(data[18:20], "big")] = {"output": name, "mac": data[:6].hex(":")}


job = json.load(sys.stdin)
links = {name: socket.socket(socket.AF_PACKET, socket.SOCK_RAW) for name in job["interfaces"]}
for name, link in links.items():
    link.bind((name, 0x0800))
seen = [None] * len(job["packets"])
for number, packet in enumerate(job["packets"]):
    links[packet["input"]].send(frame(number, packet))
    collect(0)
collect(0.1)
json.dump(seen, sys.stdout)
