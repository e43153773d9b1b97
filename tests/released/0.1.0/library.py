"""Uses the standard library."""
import asyncio, collections, dataclasses, hashlib, json, re, traceback


@dataclasses.dataclass
class Point:
    x: int


async def main():
    await asyncio.sleep(0)
    return json.dumps(dataclasses.asdict(Point(1)))


print(asyncio.run(main()), re.sub(r"(\d)", r"<\1>", "a1"), collections.Counter("aab"))
print(hashlib.sha256(b"").hexdigest()[:8], traceback.format_exception_only(KeyError(1)))
