"""Bookings across time zones: making, moving, comparing, grouping, writing and reading datetimes."""

from datetime import date, datetime, timedelta, timezone

SCALE = 1

OFFICES = [
    timezone.utc,
    timezone(timedelta(hours=-5), "EST"),
    timezone(timedelta(hours=5, minutes=30)),
    timezone(timedelta(hours=9), "JST"),
]


def book(count: int) -> list[tuple[datetime, datetime]]:
    bookings = []
    for n in range(count):
        start = datetime(2020 + n % 5, n % 12 + 1, n % 28 + 1, n % 24, n * 5 % 60, tzinfo=OFFICES[n % 4])
        while start.weekday() >= 5:
            start += timedelta(days=1)
        bookings.append((start, start + timedelta(minutes=15 + n % 7 * 15)))
    return bookings


def through_text(bookings: list[tuple[datetime, datetime]]) -> list[tuple[datetime, datetime]]:
    lines = [f"{start.isoformat()}/{end.isoformat()}" for start, end in bookings]
    pairs = (line.split("/") for line in lines)
    return [(datetime.fromisoformat(start), datetime.fromisoformat(end)) for start, end in pairs]


def clashes(bookings: list[tuple[datetime, datetime]]) -> int:
    ordered = sorted(bookings, key=lambda booking: booking[0])
    return sum(first[1] > second[0] for first, second in zip(ordered, ordered[1:]))


def busy_days(bookings: list[tuple[datetime, datetime]]) -> dict[date, timedelta]:
    days: dict[date, timedelta] = {}
    for start, end in bookings:
        day = start.astimezone(OFFICES[1]).date()
        days[day] = days.get(day, timedelta()) + (end - start)
    return days


def agenda(bookings: list[tuple[datetime, datetime]]) -> list[str]:
    return [f"{start.strftime('%a %d %b %Y %H:%M %Z')} to {end:%H:%M}" for start, end in bookings]


total = 0
for _ in range(20 * SCALE):
    bookings = through_text(book(2000))
    days = busy_days(bookings)
    total += clashes(bookings) + len(set(bookings)) + len(set(agenda(bookings)))
    total += sum(int(start.timestamp()) % 7 + start.replace(day=1).month for start, _ in bookings)
print(total, max(days, key=days.get), sum(days.values(), timedelta()))
