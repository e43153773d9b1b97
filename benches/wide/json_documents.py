"""Writing and reading JSON."""

import json

SCALE = 1
records = [
    {"id": n, "name": f"user {n} é", "score": n / 7, "tags": ["a", "b", str(n % 9)], "active": n % 2 == 0, "home": {"x": n, "y": None}}
    for n in range(1000 * SCALE)
]
total = 0
for turn in range(30):
    text = json.dumps(records, sort_keys=turn % 2 == 0)
    total += len(text) + sum(record["home"]["x"] for record in json.loads(text))
    total += sum(len(json.loads(json.dumps(record))) for record in records[: 200 * SCALE])
    if turn % 10 == 0:
        total += len(json.dumps(records, indent=2))
print(total)
