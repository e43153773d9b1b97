# The classes of _datetime. It is imported directly, as the library's Python for them is slow to load.
import copy
import warnings
from _datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo


def show(*attempts):
    results = []
    for attempt in attempts:
        try:
            results.append(ascii(attempt()).replace("datetime.", ""))
        except Exception as error:
            results.append(f"{type(error).__name__}: {error}")
    print(*results, sep=" | ")


class Zone(tzinfo):
    def __init__(self, offset=None, name=None):
        self.offset, self.name = offset, name

    def utcoffset(self, moment):
        return self.offset and self.offset * (2 if moment and moment.fold else 1)

    def dst(self, moment):
        return self.offset

    def tzname(self, moment):
        return self.name


class Mine(datetime):
    def __new__(cls, *fields, **more):
        print("new", fields, more)
        return super().__new__(cls, *fields, **more)


day, moment, clock = date(2020, 1, 2), datetime(2020, 1, 2, 3, 4, 5, 6), time(3, 4, 5, 6)
hour, span = timedelta(hours=1), timedelta(1, 2, 3)
aware = moment.replace(tzinfo=timezone(-5.5 * hour, "X%Y"))

show(lambda: date(2021, 2, 29), lambda: date(0, 1, 1), lambda: date(1, 13, 1), lambda: date(1.0, 1, 1), date)
show(lambda: time(24), lambda: time(fold=2), lambda: time(tzinfo=1), lambda: time(x=1), lambda: date(1, 2, 3, 4))
show(lambda: timedelta(years=1), lambda: timedelta("1"), lambda: timedelta(10**9), lambda: -timedelta.max)
show(lambda: timedelta(0.5, -1.5, 2.5, weeks=1e-7), lambda: [timedelta(0, 0, n + 0.5).microseconds for n in range(4)])
show(lambda: (span * 1.5, span / -7, span // 2, span / hour, divmod(-span, hour), str(-span)), lambda: span / 0)
show(lambda: (day + span, day - span, day - date.min, moment - span, aware - moment.replace(tzinfo=UTC)))
show(lambda: moment - day, lambda: moment - aware, lambda: date.max + span, lambda: day < moment, lambda: clock < aware.timetz())
show(lambda: (day == moment, aware == moment, aware == aware.astimezone(UTC), aware.timetz() > time(8, tzinfo=UTC)))
show(lambda: [hash(x) for x in (day, moment, clock, span, aware, aware.astimezone(UTC), aware.timetz(), UTC)])
show(lambda: moment.replace(tzinfo=Zone(hour)) == moment.replace(tzinfo=timezone(hour)), lambda: Zone().fromutc(moment))
show(lambda: aware.astimezone(Zone(hour)).isoformat(), time(tzinfo=Zone(1)).dst, time(tzinfo=Zone(24 * hour)).dst)
show(lambda: timezone(24 * hour), lambda: str(timezone(-span % hour)), lambda: timezone(0 * hour) is UTC, lambda: UTC.dst(day))
show(aware.timetuple, aware.utctimetuple, aware.timestamp, aware.ctime, date(2021, 1, 3).isocalendar)
show(lambda: date.fromisocalendar(2020, 53, 7), lambda: date.fromisocalendar(2021, 53, 1), lambda: date.fromordinal(10**7))
show(*[lambda x=x: datetime.fromtimestamp(x, UTC).isoformat() for x in (-1e-7, 0.9999995, -1.5, 1e12, 1e30, None)])
show(lambda: aware.isoformat("é", "milliseconds"), lambda: clock.isoformat("days"), lambda: moment.isoformat("ab"))
show(lambda: f"{aware:%c %f %z %:z %Z %%f}", lambda: clock.strftime(format="%Y %j %X%z"), lambda: f"{day}")

for text in "2020-01-02 20200102T0304 2020-W01-4_03:04:05,123456789Z 2020W014 2020-2020 2020-02-30 2020-01-02T 2020-01-31T24:00Z".split():
    show(lambda: datetime.fromisoformat(text), lambda: date.fromisoformat(text))
for text in ["T03", "24:00", "03:04.5", "03:0405", "03:04:05.4 ", "030405-0130", "03+01:02:03.5", "03+24"]:
    show(lambda: time.fromisoformat(text))

for x in day, span, UTC, aware.replace(fold=1), clock.replace(fold=1):
    make, arguments, *_ = x.__reduce_ex__(4)
    show(lambda: arguments, lambda: make(*arguments), lambda: copy.copy(x) == x)
show(lambda: date("\x07\xe4\x01\x02"), lambda: time(b"\x03\x04\x05\x00\x00\x06", 1), lambda: copy.replace(day, day=9))

mine = Mine.combine(day, time(fold=1))
show(lambda: mine + hour, lambda: mine.replace(year=1), lambda: day.replace(month=2, day=30))
with warnings.catch_warnings():
    warnings.simplefilter("error")
    show(lambda: datetime.utcfromtimestamp(0))
