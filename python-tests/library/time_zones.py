# What TZ and TZDIR mean to glibc. The zone files are made here, so that none need be installed.
import os
import time
from _datetime import datetime
from _struct import pack

folder = f"/tmp/zones-{os.getpid()}"
leap = 78796800


def zone_file(name, offset, leaps):
    counts = pack(">6l", 0, 0, len(leaps), 1, 1, 4)
    return b"TZif" + bytes(16) + counts + pack(">lBlBB", 0, 0, offset, 0, 0) + name + b"\0" + b"".join(leaps)


def use(zone, *moments):
    os.environ["TZ"] = zone
    time.tzset()
    shown = [time.strftime("%F %T %Z%z", time.localtime(moment)) for moment in moments]
    print(repr(zone), time.tzname, time.timezone, time.altzone, time.daylight, *shown)


files = {"Island": zone_file(b"ISL", 5400, []), "Leaping": zone_file(b"UTC", 0, [pack(">ll", leap, 1)])}
os.mkdir(folder)
try:
    for name, content in files.items():
        with open(f"{folder}/{name}", "wb") as file:
            file.write(content)
    os.environ["TZDIR"] = folder
    for zone in ["CET-1CEST", ":EST5", "Island", ":Island", "Nowhere/Land", "<+0330>-3:30", "LONGNAMEDZONE-3",
                 "AAA5BBB3,M3.2.0", "AAA-1BBB,J60/-1,300/26", "AAA-10BBB,M10.1.0,M4.1.0/3"]:
        use(zone, 1704067200, 1720000000)
    use("Leaping", leap - 1, leap, leap + 1, 1720000000)
    print(time.gmtime(leap)[3:6], [time.mktime(time.localtime(leap + n)) - leap for n in (-1, 0, 1)])
    print(datetime.fromtimestamp(leap), datetime(2000, 1, 1).timestamp())
finally:
    for name in os.listdir(folder):
        os.remove(f"{folder}/{name}")
    os.rmdir(folder)

use("EST5EDT,M3.2.0,M11.1.0")
print([repr(datetime.fromtimestamp(1604208600 + hour * 3600)) for hour in range(3)])
for fields in (2020, 3, 8, 2, 30), (2020, 11, 1, 1, 30):
    for fold in 0, 1:
        local = datetime(*fields, fold=fold)
        print(local.timestamp(), local.astimezone(), time.mktime(fields + (0, 0, 0, fold)))
os.environ["TZ"] = "JST-9"
print(time.mktime((1970, 1, 1, 0, 0, 0, 0, 0, -1)), time.mktime((1970, 1, 1, 0, 0, 0, 0, 0, 1)), time.tzname)

flagged = "%-d %_5d %0e %5a %^b %#p %10D %Ey %Ed %_j %-z %q %5%"
print([time.strftime(directive, (2005, 1, 2, 3, 4, 5, 6, 2, 0)) for directive in flagged.split()])
