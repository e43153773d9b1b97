"""A build graph of objects that are keys of dicts and members of sets, copied and logged."""

import copy
import io
import logging

SCALE = 1


class Target:
    def __init__(self, name, *needs, **settings):
        self.name, self.needs, self.settings = name, list(needs), settings


def in_order(targets):
    waiting = {target: set(target.needs) for target in targets}
    users = {}
    for target in targets:
        for need in waiting[target]:
            users.setdefault(need, []).append(target)
    ready = [target for target, needs in waiting.items() if not needs]
    while ready:
        yield (done := ready.pop())
        for user in users.get(done, ()):
            waiting[user].discard(done)
            if not waiting[user]:
                ready.append(user)


stream, log = io.StringIO(), logging.getLogger("build")
log.addHandler(logging.StreamHandler(stream))
log.setLevel(logging.INFO)
for turn in range(8):
    targets = []
    for n in range(3000 * SCALE):
        needs = [targets[n * k // 7] for k in (2, 3, 5) if n]
        targets.append(Target(f"part{n}", *needs, flags=["-O", n % 3], cached=n % 10 > 0))
    for target in in_order(targets):
        settings = copy.deepcopy(target.settings)
        level = logging.DEBUG if settings["cached"] else logging.INFO
        log.log(level, "building %s with %r", target.name, settings["flags"])
print(len(stream.getvalue()), stream.getvalue()[:40])
